package dev.tandem.format;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.tandem.format.text.JsonValues;
import dev.tandem.format.yaml.Scalars;
import dev.tandem.problem.Domain;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * How assignment.csv spells names and values. A cell has no type and no spaces around it, so text
 * that would be read back as something else is spelt as a JSON string.
 */
@API(status = INTERNAL)
public final class AssignmentCells {
  private static final JsonFactory JSON = new JsonFactory();

  /** The apostrophe that keeps a spreadsheet from running a cell as a formula. */
  private static final Pattern GUARD = Pattern.compile("^'(?=[-=+@])");

  /** What reading a user's table would drop or change. */
  private static final Pattern FRAGILE =
      Pattern.compile("(?U)^\\s|\\s$|[\\p{Cntrl}\\u00A0\\uFEFF]");

  private AssignmentCells() {}

  /** The cell of a name. */
  public static String of(String text) {
    return textOf(text).equals(text) && !FRAGILE.matcher(text).find()
        ? text
        : JsonValues.word(text);
  }

  /** The cell of a value: a number, a boolean or text. */
  public static Object of(Domain domain, int index) {
    Object value = domain.spelling(index);
    if (value instanceof String text) {
      return indexOf(domain, text) == index ? of(text) : JsonValues.word(text);
    }
    return JsonValues.isListOrNull(value) ? JsonValues.word(value) : value;
  }

  static String textOf(String cell) {
    return jsonString(cell).orElseGet(() -> GUARD.matcher(cell).replaceFirst(""));
  }

  /** -1 if the domain has no such value. */
  static int indexOf(Domain domain, String cell) {
    String text = textOf(cell);
    int typed = jsonString(cell).isPresent() ? -1 : typedIndexOf(domain, text);
    return typed >= 0 ? typed : domain.indexOf(text);
  }

  private static int typedIndexOf(Domain domain, String text) {
    if (text.matches("-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")) {
      return domain.indexOf(new BigDecimal(text));
    }
    return Scalars.resolve(text) instanceof Boolean truth
        ? domain.indexOf(truth)
        : JsonValues.indexOf(domain, text);
  }

  private static Optional<String> jsonString(String cell) {
    if (!cell.startsWith("\"")) {
      return Optional.empty();
    }
    try (JsonParser json = JSON.createParser(cell)) {
      String text = json.nextTextValue();
      return json.nextToken() == null ? Optional.ofNullable(text) : Optional.empty();
    } catch (IOException notJson) {
      return Optional.empty();
    }
  }
}
