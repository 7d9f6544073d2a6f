package dev.tandem.answer;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** An answer as a field of a stored explanation, whose format number covers it. */
@API(status = INTERNAL)
public final class AnswerJson {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  static {
    for (Class<?> required : List.of(Excerpt.class, List.class, Map.class, String.class)) {
      JSON.configOverride(required)
          .setSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL));
    }
  }

  private AnswerJson() {}

  public static void write(Answer answer, JsonGenerator json) throws IOException {
    JSON.writeValue(json, answer);
  }

  public static Answer read(JsonNode answer) throws IOException {
    return JSON.treeToValue(answer, Answer.class);
  }
}
