package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.InputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of .wcsp, .cfn, CNF, UAI and graphs, in a JVM with a small heap. */
class SolverLimitsTest {
  private record Excess(String extension, String text, String limit) {}

  @TempDir Path directory;

  /** Prints a line for each file: its number of constraints, or why it is refused. */
  public static void main(String[] files) {
    for (String file : files) {
      try {
        System.out.println(
            ProblemFiles.read(Path.of(file), OptionalInt.of(3)).constraints().size());
      } catch (InputException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private static String numbers(int from, int count) {
    return IntStream.range(from, from + count).mapToObj(i -> i + " ").collect(Collectors.joining());
  }

  private static String cfn(String variables, String function) {
    return "{problem: {name: p mustbe: <9} variables: [%s] functions: {f: {%s}}}"
        .formatted(variables, function);
  }

  @Test
  void whatIsPastALimitIsRefusedByItsName() throws Exception {
    String sum = "scope: [0] type: knapsack params: {capacity: 1 weights: ";
    List<Excess> excesses =
        List.of(
            new Excess("cnf", "p cnf 2000000000 1", "1,000,000 variables"),
            new Excess("cnf", "p cnf 1 2000000000", "20,000,000 constraints"),
            new Excess("wcnf", "h 2000000000 0", "1,000,000 variables"),
            new Excess("wcnf", "h " + numbers(1, 10_001) + "0", "variables in a constraint"),
            new Excess("uai", "MARKOV 2000000000", "1,000,000 variables"),
            new Excess("uai", "MARKOV 1 2000000000", "values in a domain"),
            new Excess("uai", "MARKOV 1 2 2000000000", "20,000,000 constraints"),
            new Excess("uai", "MARKOV 1 2 1 2000000000", "variables in a constraint"),
            new Excess("uai", "MARKOV 2 9999 9999 1 2 0 1 99980001", "listed tuples"),
            new Excess("uai", "MARKOV 2 4000 5000 1 2 0 1 20000000 1", "the file ends"),
            new Excess("cfn", cfn("2000000000", ""), "values in a domain"),
            new Excess(
                "cfn", cfn("2", "scope: [" + "0 ".repeat(10_001)), "variables in a constraint"),
            new Excess("cfn", cfn("9999 9999", "scope: [0 1] costs: []"), "listed tuples"),
            new Excess("cfn", cfn("2", sum + "[".repeat(9999)), "levels of nesting"),
            new Excess("cfn", cfn("2", sum + "[" + "1 ".repeat(1_000_001)), "parameters"),
            new Excess("cfn", cfn("x".repeat(1_000_001), ""), "characters in one word"),
            new Excess("wcsp", "p 2 2 1 9\n999999 999999\n2 0 1 -1 wsame lin 1", "operations"),
            new Excess("graph", "e 1 2000000000\ne 2 1", "1,000,000 variables"));
    List<Path> files = new ArrayList<>();
    for (Excess excess : excesses) {
      files.add(
          Files.writeString(directory.resolve(files.size() + "." + excess.extension), excess.text));
    }
    assertThat(readIn("256m", files))
        .zipSatisfy(excesses, (line, excess) -> assertThat(line).contains(excess.limit));
  }

  @Test
  void aMillionEdgesFitInASmallHeap() throws Exception {
    Path file = directory.resolve("graph.col");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("p edge 2000 1000000\n");
      for (int edge = 0; edge < 1_000_000; edge++) {
        out.write("e " + (1 + edge / 1000) + " " + (1001 + edge % 1000) + "\n");
      }
    }
    assertThat(readIn("48m", List.of(file))).containsExactly("1000000");
  }

  private static List<String> readIn(String heap, List<Path> files)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx" + heap, "-XX:+UseSerialGC", "-cp"));
    command.addAll(
        List.of(System.getProperty("java.class.path"), SolverLimitsTest.class.getName()));
    files.forEach(file -> command.add(file.toString()));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().toList();
  }
}
