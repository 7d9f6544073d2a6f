package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.problem.Cost;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Tabulation;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * On seeded random files, toulbar2's optimal assignment costs its optimum here, and no assignment
 * costs less. Where it finds no solution, there is none.
 */
@Tag("extra")
@Tag("toulbar2")
class AgainstToulbar2Test {
  private static final int SEEDS = Integer.getInteger("toulbar2.seeds", 20);
  private static final Pattern OPTIMUM =
      Pattern.compile("Optimum: (\\S+)(?: energy: \\S+ prob: (\\S+))?");

  @TempDir Path directory;

  static List<String> keywords() {
    return RandomGlobal.KEYWORDS;
  }

  @ParameterizedTest
  @MethodSource("keywords")
  void globalFunctions(String keyword) throws Exception {
    int solved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      solved += agree("p.wcsp", new RandomGlobal(keyword, seed, false).text());
      String cfn = new RandomGlobal(keyword, seed, true).text();
      solved +=
          RandomGlobal.MISREAD_IN_CFN.contains(keyword)
              ? agree(Samples.read("p.cfn", cfn), directory.resolve("p.wcsp"))
              : agree("p.cfn", cfn);
    }
    assertThat(solved).isGreaterThan(SEEDS);
  }

  @Test
  void tablesAndClauses() throws Exception {
    int solved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      solved += agree("p.cfn", new RandomSolverFiles(seed).cfn());
      solved += agree("p.wcsp", new RandomSolverFiles(seed).sharedWcsp());
      solved += agree("p.cnf", new RandomSolverFiles(seed).clauses("p cnf"));
      String weighted = new RandomSolverFiles(seed).clauses("p wcnf");
      solved += agree("p.wcnf", weighted);
      // Debian's toulbar2 is older than the form of 2022, so it is given the same clauses.
      Problem newer = Samples.read("p.wcnf", new RandomSolverFiles(seed).clauses(""));
      solved += agree(newer, Files.writeString(directory.resolve("p.wcnf"), weighted));
    }
    assertThat(solved).isGreaterThan(4 * SEEDS);
  }

  @ParameterizedTest
  @CsvSource({"MARKOV, p.uai, ''", "BAYES, p.uai, ''", "BAYES, p.uai, 1 3 1", "MARKOV, p.LG, ''"})
  void networks(String kind, String name, String evidence) throws Exception {
    if (!evidence.isEmpty()) {
      Files.writeString(directory.resolve(name + ".evid"), evidence + "\n");
    }
    int solved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      solved += agree(name, new RandomSolverFiles(seed).network(kind, name.endsWith("LG")));
    }
    assertThat(solved).isGreaterThan(SEEDS / 2);
  }

  private int agree(String name, String text) throws Exception {
    Path file = Files.writeString(directory.resolve(name), text);
    return agree(ProblemFiles.read(file), file);
  }

  /** Returns 1 if the file has a solution, and else 0. */
  private int agree(Problem problem, Path file) throws Exception {
    Path solution = directory.resolve("solution");
    String output = toulbar2(file, solution);
    String story = Files.readString(file) + output;
    Cost best = optimum(problem);
    Matcher optimum = OPTIMUM.matcher(output);
    if (!optimum.find()) {
      assertThat(output).as(story).contains("No solution");
      BigDecimal total = best.value();
      boolean beyond =
          problem.objective() == Objective.MAX
              ? total.negate().compareTo(RandomSolverFiles.CFN_BOUND) >= 0
              : problem.upperBound().filter(bound -> total.compareTo(bound) >= 0).isPresent();
      assertThat(best.violations() > 0 || beyond).as(story).isTrue();
      return 0;
    }
    // Some functions add variables of toulbar2's own, after those of the file.
    int[] theirs =
        Arrays.stream(Files.readString(solution).strip().split("\\s+"))
            .limit(problem.variables().size())
            .mapToInt(Integer::parseInt)
            .toArray();
    Cost cost = problem.cost(theirs);
    assertThat(cost.violations()).as(story).isZero();
    if (optimum.group(2) == null) {
      assertThat(cost.value()).as(story).isEqualByComparingTo(new BigDecimal(optimum.group(1)));
      assertThat(best).as(story).isEqualTo(cost);
    } else {
      // It prints a probability to four digits, and rounds each logarithm to seven decimals.
      double energy = cost.value().doubleValue();
      assertThat(energy)
          .as(story)
          .isCloseTo(-Math.log(Double.parseDouble(optimum.group(2))), within(6e-4));
      assertThat(best.value().doubleValue()).as(story).isCloseTo(energy, within(1e-6));
    }
    return 1;
  }

  private String toulbar2(Path file, Path solution) throws IOException, InterruptedException {
    Files.deleteIfExists(solution);
    Path log = directory.resolve("log");
    Process process =
        new ProcessBuilder(
                "toulbar2", file.getFileName().toString(), "-w=" + solution.getFileName())
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("toulbar2 ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(log);
  }

  private static Cost optimum(Problem problem) {
    int[] sizes = problem.variables().stream().mapToInt(v -> v.domain().size()).toArray();
    int[] assignment = new int[sizes.length];
    long best = Long.MAX_VALUE;
    do {
      best = Math.min(best, problem.score(assignment));
    } while (Tabulation.advance(assignment, sizes));
    return problem.scoring().cost(best);
  }
}
