package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.oracle.RandomProblems;
import dev.tandem.problem.Cost;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Variable;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class RoundTripTest {
  private static final List<Object> AWKWARD =
      List.of(
          1, "1", -2, 0.5, true, "True", "no", "null", "", " ", "a b", "a|b", "it's", "'", "\"q\"",
          "#x", "a: b", "<<", "<&>", "été", "温度", "a\nb", "\\", "1:30", "007", "x.1", "x_1", "if");

  @Property(tries = 200, seed = "1")
  void everyFormatKeepsCostsOrSaysHowTheyChange(@ForAll long seed) throws IOException {
    for (Problem problem : List.of(RandomProblems.small(seed), awkward(new Random(seed)))) {
      for (Format format : List.of(Format.YAML, Format.XCSP, Format.WCSP)) {
        StringWriter text = new StringWriter();
        String notes = format.write(problem, text).toString();
        Problem back = Samples.read("p", text.toString());
        assertSameCosts(problem, back, original(notes), new Random(seed));
        if (format != Format.WCSP) {
          assertThat(back.objective()).isEqualTo(problem.objective());
          assertThat(groups(back)).isEqualTo(groups(problem));
        } else if (problem.objective() == Objective.MAX) {
          assertThat(notes).contains("cannot hold a maximisation");
        }
        if (format == Format.YAML) {
          assertThat(describe(back)).isEqualTo(describe(problem));
        }
      }
    }
  }

  /** Follows the formula in a note, as a user would. */
  private static UnaryOperator<BigDecimal> original(String notes) {
    Matcher note = Pattern.compile("original = (\\S+) ([-+]) written(?: / (\\d+))?").matcher(notes);
    if (!note.find()) {
      return written -> written;
    }
    BigDecimal divisor =
        new BigDecimal(note.group(2) + (note.group(3) == null ? "1" : note.group(3)));
    return written -> new BigDecimal(note.group(1)).add(written.divide(divisor));
  }

  private static void assertSameCosts(
      Problem problem, Problem back, UnaryOperator<BigDecimal> original, Random random) {
    for (int i = 0; i < 30; i++) {
      int[] values =
          problem.variables().stream().mapToInt(v -> random.nextInt(v.domain().size())).toArray();
      Cost expected = problem.cost(values);
      Cost actual = back.cost(values);
      assertThat(actual.violations()).isEqualTo(expected.violations());
      // A forbidden tuple has no share of an offset.
      if (expected.violations() == 0 || original.apply(BigDecimal.ZERO).signum() == 0) {
        assertThat(original.apply(actual.value())).isEqualByComparingTo(expected.value());
      }
    }
  }

  private static List<Integer> groups(Problem problem) {
    List<String> owners = problem.variables().stream().map(Variable::owner).toList();
    return owners.stream().map(owners::indexOf).toList();
  }

  private static List<Object> describe(Problem problem) {
    List<Object> parts = new ArrayList<>(List.of(problem.name(), problem.upperBound()));
    for (Variable variable : problem.variables()) {
      parts.addAll(List.of(variable.name(), variable.owner(), variable.initial()));
      IntStream.range(0, variable.domain().size())
          .forEach(i -> parts.add(variable.domain().value(i)));
    }
    return parts;
  }

  private static Problem awkward(Random random) {
    List<Object> words = new ArrayList<>(AWKWARD);
    Collections.shuffle(words, random);
    List<String> names = words.stream().map(Object::toString).distinct().limit(3).toList();
    ProblemBuilder builder =
        Problem.builder(names.get(0), random.nextBoolean() ? Objective.MIN : Objective.MAX);
    for (String name : names) {
      Collections.shuffle(words, random);
      builder.variable(name, Domain.of(words.subList(0, 1 + random.nextInt(4))));
      if (random.nextBoolean()) {
        builder.initial(name, words.get(0)).owner(name, names.get(random.nextInt(3)));
      }
    }
    for (int arity = 0; arity <= 3; arity++) {
      builder.constraint(
          names.get(0),
          names.subList(0, arity),
          values ->
              random.nextInt(12) == 0 ? Double.POSITIVE_INFINITY : random.nextInt(-9, 9) / 4.0);
    }
    return builder.upperBound(BigDecimal.valueOf(random.nextInt(5))).build();
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aPipeIsWrittenToAndNotReplaced(@TempDir Path directory) throws Exception {
    Path pipe = directory.resolve("p.wcsp");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Problem problem = Samples.read("p.wcsp", "p 1 2 1 9 2 1 0 4 0");
    CompletableFuture<Problem> back = CompletableFuture.supplyAsync(() -> ProblemFiles.read(pipe));
    ProblemFiles.write(problem, pipe);
    assertThat(Files.isRegularFile(pipe)).isFalse();
    assertThat(Samples.cost(back.get(), 1)).isEqualTo("4");
  }

  @Test
  void aFormulaStaysOneInYamlAndARefusalLosesNothing(@TempDir Path directory) throws IOException {
    Problem problem =
        Samples.read(
            "p.wcsp",
            "p 9 9 2 99\n"
                + "9 ".repeat(9)
                + "9 0 1 2 3 4 5 6 7 8 -1 salldiff dec 20\n9 0 1 2 3 4 5 6 7 8 -1 salldiff var 1");
    Path yaml = directory.resolve("new/p.yaml.xz");
    assertThat(ProblemFiles.write(problem, yaml)).singleElement().asString().contains("aliases");
    assertSameCosts(problem, ProblemFiles.read(yaml), cost -> cost, new Random(1));
    Path xml = Files.writeString(directory.resolve("new/p.xml"), "precious");
    assertThatThrownBy(() -> ProblemFiles.write(problem, xml))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot hold constraint f0");
    assertThat(xml).hasContent("precious");
    assertThat(directory.resolve("new").toFile().list())
        .containsExactlyInAnyOrder("p.yaml.xz", "p.xml");
  }
}
