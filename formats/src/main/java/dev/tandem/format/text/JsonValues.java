package dev.tandem.format.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tandem.problem.Domain;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** The values of a domain that are lists or null, spelt in JSON. YAML reads that spelling too. */
@API(status = INTERNAL)
public final class JsonValues {
  private static final JsonFactory JSON = new JsonFactory();

  private JsonValues() {}

  /** Whether a value is one of those that need this spelling. */
  public static boolean isListOrNull(Object value) {
    return value instanceof List || value.equals(Domain.NULL);
  }

  /** One word with no blank or bar in it, so that it can stand in a tuple of a table. */
  public static String word(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(JsonValues::word).collect(Collectors.joining(",", "[", "]"));
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (!(value instanceof String text)) {
      return value.toString();
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean plain = Character.isLetterOrDigit(c) || "_-.".indexOf(c) >= 0;
      quoted.append(plain ? String.valueOf(c) : "\\u%04X".formatted((int) c));
    }
    return quoted.append('"').toString();
  }

  /** The index of the list or null that a word spells, or -1. */
  public static int indexOf(Domain domain, String word) {
    if (word.equals("null") || word.equals("None")) {
      return domain.indexOf(Domain.NULL);
    }
    if (!word.startsWith("[")) {
      return -1;
    }
    try (JsonParser json = JSON.createParser(word)) {
      json.nextToken();
      int index = indexOf(domain, json);
      return json.nextToken() == null ? index : -1;
    } catch (IOException notJson) {
      return -1;
    }
  }

  /** The index of the value that starts at the parser's token, or -1. */
  public static int indexOf(Domain domain, JsonParser json) throws IOException {
    try {
      return domain.indexOf(read(json));
    } catch (IllegalArgumentException noValue) {
      return -1;
    }
  }

  private static Object read(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(json));
      }
      return items;
    }
    if (token.isNumeric() && json.getText().matches("[^eE]{1,100}([eE][-+]?\\d{1,2})?")) {
      return json.getDecimalValue();
    }
    return switch (token) {
      case VALUE_NULL -> Domain.NULL;
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_STRING -> json.getText();
      default -> throw new IllegalArgumentException("no domain holds " + token);
    };
  }
}
