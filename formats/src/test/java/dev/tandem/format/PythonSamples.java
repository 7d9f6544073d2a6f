package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tandem.expression.Expression;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.format.cost.Formulas;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.symbolic.Surroundings;
import dev.tandem.format.python.symbolic.Surroundings.Given;
import dev.tandem.format.python.symbolic.Translator;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Python over the variables of {@link Samples#yaml}: x and y from -3 to 3, and c in R, G, B. */
final class PythonSamples {
  static final int[] SIZES = {7, 7, 3};

  private static final Domain NUMBERS = Domain.range(-3, 3);
  private static final Domain COLOURS = Domain.of("R", "G", "B");
  private static final Map<String, Given> VARIABLES =
      Map.of(
          "x",
          new Given(NUMBERS, 0, 0),
          "y",
          new Given(NUMBERS, 1, 0),
          "c",
          new Given(COLOURS, 2, 0));

  /** Some statements, an expression, and CPython's text for it when x, y, c = -3, 2, 'G'. */
  record Snippet(String statements, String result, String printed) {
    /** A body that returns the result as text. */
    String printing() {
      return statements + "return repr((" + result + "))";
    }

    /** A body whose cost is the result if that is an int, and else a checksum of its text. */
    String costing() {
      return printed.matches("-?\\d{1,18}")
          ? statements + "return " + result
          : statements
              + "shown = repr(("
              + result
              + "))\nreturn sum(n * ord(s) for n, s in enumerate(shown, 1))";
    }

    @Override
    public String toString() {
      return statements + result;
    }
  }

  private PythonSamples() {}

  static List<Snippet> snippets() throws IOException {
    try (InputStream in = PythonSamples.class.getResourceAsStream("snippets.txt")) {
      return Stream.of(new String(in.readAllBytes(), UTF_8).strip().split("\\R\\R"))
          .skip(1)
          .map(block -> block.lines().toList())
          .map(
              lines ->
                  new Snippet(
                      lines.stream()
                          .limit(lines.size() - 2)
                          .map(line -> line + "\n")
                          .collect(Collectors.joining()),
                      lines.get(lines.size() - 2),
                      lines.get(lines.size() - 1).substring("#=> ".length())))
          .toList();
    }
  }

  /** What the interpreter gives for a tuple, or "fails" where Python would raise an exception. */
  static String interpret(Program program, int[] tuple) {
    Map<String, Object> values =
        Map.of(
            "x",
            NUMBERS.value(tuple[0]),
            "y",
            NUMBERS.value(tuple[1]),
            "c",
            COLOURS.value(tuple[2]));
    return new Interpreter().resultUnlessRaised(program.body(), values).orElse("fails").toString();
  }

  /** The formula over x, y and c, with no interpreter to check it or to fall back on. */
  static Expression translate(String source, boolean thorough) {
    ExpressionBuilder terms = Formulas.builder();
    Stream.of("x", "y", "c")
        .map(VARIABLES::get)
        .forEach(given -> terms.variable(given.variable(), given.domain()));
    Surroundings around =
        new Surroundings() {
          @Override
          public Optional<Given> find(String name) {
            return Optional.ofNullable(VARIABLES.get(name));
          }

          @Override
          public Optional<Program> source() {
            return Optional.empty();
          }

          @Override
          public Set<String> names() {
            return VARIABLES.keySet();
          }

          @Override
          public InputException unknown(String name, String hint) {
            return new InputException(name + hint);
          }
        };
    return terms.build(
        new Translator(terms, around, new Interpreter(), thorough)
            .translate(Program.function(source)));
  }
}
