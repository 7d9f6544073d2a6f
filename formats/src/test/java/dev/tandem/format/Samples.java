package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Cost;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.util.OptionalInt;
import org.assertj.core.api.AbstractThrowableAssert;

/** Problem files held in strings. */
final class Samples {
  private Samples() {}

  static Problem read(String name, String text) {
    return read(name, text.getBytes(UTF_8));
  }

  static Problem read(String name, byte[] content) {
    return ProblemFiles.read(
        TextFile.of(name, content),
        name.contains("graph") ? OptionalInt.of(3) : OptionalInt.empty());
  }

  static AbstractThrowableAssert<?, ?> assertRefused(String name, String text) {
    return assertThatThrownBy(() -> read(name, text)).isInstanceOf(InputException.class);
  }

  /** The cost of some values, then a "!" for each violation. */
  static String cost(Problem problem, Object... values) {
    int[] assignment = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      assignment[i] = problem.variables().get(i).domain().indexOf(values[i]);
    }
    Cost cost = problem.cost(assignment);
    return cost.value().toPlainString() + "!".repeat((int) cost.violations());
  }

  /** A file with x and y from -3 to 3 and c in R, G, B, whose constraints start on line 5. */
  static String yaml(String constraints) {
    return """
        objective: min
        domains: {n: {values: [-3 .. 3]}, rgb: {values: [R, G, B]}}
        variables: {x: {domain: n}, y: {domain: n}, c: {domain: rgb}}
        constraints:
        """
        + constraints.indent(2);
  }

  /** As {@link #yaml}, with the one constraint f, whose function key is on line 7. */
  static String python(String source) {
    return yaml("f:\n  type: intention\n  function: |\n" + source.indent(4));
  }

  /** A file with X, Y and Z from -3 to 3, whose other sections start on line 4. */
  static String xcsp(String sections) {
    return """
        <instance><domains><domain name="D">-3..3</domain></domains>
        <variables><variable name="X" domain="D" agent="a"/><variable name="Y" domain="D" agent="a"/>
        <variable name="Z" domain="D"/></variables>
        """
        + sections
        + "</instance>";
  }

  /** As {@link #xcsp}, with one function of x, y and z. */
  static String functional(String expression) {
    return xcsp(
        """
        <functions><function name="F"><parameters>int x int y int z</parameters>
        <expression><functional>%s</functional></expression></function></functions>
        <constraints><constraint name="f" scope="X Y Z" reference="F"/></constraints>
        """
            .formatted(expression));
  }
}
