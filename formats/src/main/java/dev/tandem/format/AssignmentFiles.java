package dev.tandem.format;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.tandem.format.text.JsonValues;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.yaml.Scalars;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Reads an assignment from JSON: an object from names to values, or a result that holds one. */
@API(status = INTERNAL)
public final class AssignmentFiles {
  private static final JsonFactory JSON = new JsonFactory();

  private static final String STARTS_AS_USUAL = ". It keeps its usual starting value";

  private final TextFile file;
  private final Problem problem;

  /** Whether what does not fit the problem is only noted. */
  private final boolean lenient;

  private AssignmentFiles(TextFile file, Problem problem, boolean lenient) {
    this.lenient = lenient;
    this.file = file;
    this.problem = problem;
  }

  /** Returns a value index for each variable, or throws {@link InputException}. */
  public static int[] read(Path json, Problem problem) {
    return read(TextFile.open(json), problem);
  }

  static int[] read(TextFile file, Problem problem) {
    return new AssignmentFiles(file, problem, false).read();
  }

  /** Gives -1 for a variable that the file has no usable value for, and notes that in the file. */
  static int[] readWhatFits(TextFile file, Problem problem) {
    return new AssignmentFiles(file, problem, true).read();
  }

  private int[] read() {
    boolean result = parse(this::isResult);
    return parse(
        json -> {
          while (result && !(json.nextToken() == JsonToken.START_OBJECT && isAssignment(json))) {
            json.skipChildren();
          }
          return values(json);
        });
  }

  private interface Step<T> {
    T run(JsonParser insideRoot) throws IOException;
  }

  private <T> T parse(Step<T> step) {
    return file.read(
        text -> {
          try (JsonParser json = JSON.createParser(text)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
              throw error(json, "expected a JSON object such as {\"x\": 1}, or a result.json");
            }
            return step.run(json);
          } catch (JsonProcessingException e) {
            throw file.error(
                e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
                "not valid JSON: " + e.getOriginalMessage().split("\n| \\(start marker", 2)[0]);
          }
        });
  }

  private static boolean isAssignment(JsonParser json) throws IOException {
    return "assignment".equals(json.currentName());
  }

  /** No value of a variable is an object, so variables may be called assignment or format. */
  private boolean isResult(JsonParser json) throws IOException {
    boolean result = false;
    String format = "1";
    boolean written = false;
    InputException outside = null;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      if (json.nextToken() == JsonToken.START_OBJECT && isAssignment(json)) {
        if (result) {
          throw error(json, "duplicate key 'assignment'");
        }
        result = true;
      } else if (json.currentName().equals("format")) {
        format = json.getText();
        written = true;
      } else if (json.currentName().equals("status")) {
        written = true;
      } else if (outside == null && problem.indexOf(json.currentName()) >= 0) {
        String name = Spelling.quote(json.currentName());
        outside = error(json, "variable " + name + " is outside 'assignment'. Move it inside");
      }
      json.skipChildren();
    }
    if (json.nextToken() != null) {
      throw error(json, "more follows the JSON object. Keep one to a file");
    }
    // A solver's own fields, such as cost, may share a name with a variable.
    if (result && !written && outside != null) {
      throw outside;
    }
    if (result && !format.equals("1")) {
      throw file.error(
          0, "a result of format " + Spelling.brief(format) + ", but this version reads format 1");
    }
    return result;
  }

  private int[] values(JsonParser json) throws IOException {
    List<Variable> variables = problem.variables();
    int[] assignment = new int[variables.size()];
    Arrays.fill(assignment, -1);
    BitSet named = new BitSet();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      int variable = problem.indexOf(name);
      if (variable < 0) {
        misfit(
            line(json),
            "unknown",
            () ->
                Spelling.quote(name)
                    + " is not a variable of the problem"
                    + (lenient ? ", and is ignored" : "")
                    + Spelling.hint(name, variables.stream().map(Variable::name).toList()));
        json.nextToken();
        json.skipChildren();
        continue;
      }
      if (named.get(variable)) {
        throw error(json, "duplicate key " + Spelling.quote(name) + ". Give it one value");
      }
      named.set(variable);
      json.nextToken();
      Domain domain = variables.get(variable).domain();
      assignment[variable] = indexOf(json, domain);
      if (assignment[variable] < 0) {
        String value = Spelling.quote(json.getText());
        misfit(
            line(json),
            "outside",
            () ->
                "%s is outside the domain of %s, %s%s"
                    .formatted(
                        value,
                        Spelling.brief(name),
                        describe(domain),
                        lenient ? STARTS_AS_USUAL : ""));
        json.skipChildren();
      }
    }
    int missing = variables.size() - named.cardinality();
    if (missing > 0) {
      misfit(
          0,
          "missing",
          () ->
              "no value for variable "
                  + Spelling.brief(variables.get(named.nextClearBit(0)).name())
                  + (missing > 1 ? ", nor for " + (missing - 1) + " more" : "")
                  + (!lenient
                      ? ""
                      : missing > 1 ? ". They keep their usual starting values" : STARTS_AS_USUAL));
    }
    if (Arrays.stream(assignment).allMatch(value -> value < 0)) {
      throw file.error(
          0,
          "this gives no variable of the problem a value of its domain. Is it an assignment of another problem?");
    }
    return assignment;
  }

  private void misfit(int line, String kind, Supplier<String> cause) {
    if (!lenient) {
      throw file.error(line, cause.get());
    }
    file.note(line, kind, cause);
  }

  /** A value of the right type wins; failing that, 1 and "1" stand for each other. */
  private static int indexOf(JsonParser json, Domain domain) throws IOException {
    JsonToken token = json.currentToken();
    if (!token.isScalarValue() || token == JsonToken.VALUE_NULL) {
      return JsonValues.indexOf(domain, json);
    }
    String text = json.getText();
    boolean modest = token.isNumeric() && text.matches("[^eE]{1,100}([eE][-+]?\\d{1,2})?");
    int asText = domain.indexOf(text);
    // YAML would take "010" for 8, which only a domain that spells it so can mean.
    Object resolved = text.matches("[-+]?0[^.]+|.*:.*") ? text : Scalars.resolve(text);
    int typed = domain.indexOf(modest ? json.getDecimalValue() : resolved);
    return typed < 0 || (asText >= 0 && token == JsonToken.VALUE_STRING) ? asText : typed;
  }

  private static String describe(Domain domain) {
    if (domain.isRange() && !domain.hasSpellings()) {
      return domain.value(0) + " to " + domain.value(domain.size() - 1);
    }
    return Spelling.brief(IntStream.range(0, domain.size()).mapToObj(domain::spelling).toList());
  }

  private InputException error(JsonParser json, String cause) {
    return file.error(line(json), cause);
  }

  private static int line(JsonParser json) {
    return Math.max(0, json.currentTokenLocation().getLineNr());
  }
}
