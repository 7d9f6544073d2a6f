package dev.tandem.bench;

import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Cost;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code auto} beside CP-SAT, one after the other, with the same time and the same cores. */
@Command(
    name = "real",
    mixinStandardHelpOptions = true,
    description = "Prints a Markdown table of what auto and CP-SAT find in the same time.")
final class RealProblems implements Callable<Integer> {
  private static final String EXPECTED = "EXPECTED.tsv";

  private enum Side {
    AUTO,
    CPSAT
  }

  private record Attempt(SolverAnswer answer, int workers) {}

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Problems, or folders whose EXPECTED.tsv has the columns file and best.")
  private List<Path> paths = new ArrayList<>();

  @Option(names = "--seconds", description = "The time for each run. Default: ${DEFAULT-VALUE}.")
  private int seconds = 30;

  @Option(names = "--seed", description = "Both solvers' seed. Default: ${DEFAULT-VALUE}.")
  private int seed = 1;

  @Option(names = "--only", description = "Runs only one of ${COMPLETION-CANDIDATES}.")
  private @Nullable Side only;

  @Option(
      names = "--workers",
      split = ",",
      paramLabel = "N",
      defaultValue = "2,8",
      description = "CP-SAT runs with each number, and the best counts. Default: ${DEFAULT-VALUE}.")
  private List<Integer> workers = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (Scratch scratch = new Scratch()) {
      List<Path> files = files();
      System.out.printf(
          "%d cores, Java %s, %d s a run, seed %d, CP-SAT with workers %s%n%n",
          Runtime.getRuntime().availableProcessors(), Runtime.version(), seconds, seed, workers);
      System.out.println(
          "| Problem | Best known | `auto` | Gap | Bound | Proved | CP-SAT | Gap | Bound | Proved | Workers |");
      System.out.println("| --- ".repeat(11) + "|");
      for (Path file : files) {
        System.out.println("| " + String.join(" | ", row(scratch, file)) + " |");
      }
      return 0;
    } catch (InputException e) {
      System.err.println("error: " + e.getMessage());
      return 2;
    }
  }

  private List<Path> files() throws IOException {
    if (seconds < 1 || workers.stream().anyMatch(count -> count < 1)) {
      throw new InputException("--seconds and --workers must be at least 1");
    }
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.isDirectory(path)) {
        files.add(path);
      } else if (Files.exists(path.resolve(EXPECTED))) {
        bestKnown(path).keySet().forEach(name -> files.add(path.resolve(name)));
      } else {
        throw new InputException(path + " has no " + EXPECTED + ". Name its files instead");
      }
    }
    for (Path file : files) {
      if (!Files.exists(file)) {
        throw new InputException(file + " does not exist");
      }
    }
    return files;
  }

  private static Map<String, BigDecimal> bestKnown(Path folder) throws IOException {
    Map<String, BigDecimal> best = new LinkedHashMap<>();
    Path file = folder.resolve(EXPECTED);
    if (Files.exists(file)) {
      try (Reader text = Files.newBufferedReader(file)) {
        for (CSVRecord row : CSVFormat.TDF.builder().setHeader().get().parse(text)) {
          best.put(row.get("file"), new BigDecimal(row.get("best")));
        }
      } catch (IllegalArgumentException e) {
        throw new InputException(file + " needs a column file, and a column best of numbers", e);
      }
    }
    return best;
  }

  private List<String> row(Scratch scratch, Path file) throws IOException, InterruptedException {
    String name = file.getFileName().toString();
    Problem problem = ProblemFiles.read(file);
    Optional<BigDecimal> best =
        Optional.ofNullable(bestKnown(file.toAbsolutePath().resolveSibling(".")).get(name));
    Duration time = Duration.ofSeconds(seconds);
    List<String> cells = new ArrayList<>();
    cells.add(name.replaceFirst("\\.yaml(\\.\\w+)?$", "").replace("|", "\\|"));
    cells.add(best.map(RealProblems::number).orElse(""));
    cells.addAll(
        only == Side.CPSAT
            ? List.of("", "", "", "")
            : cells(problem, SolverAnswer.ofAuto(scratch, file, problem, time, seed), best));
    if (only == Side.AUTO) {
      cells.addAll(List.of("", "", "", "", ""));
    } else {
      Attempt attempt = bestOfCpSat(problem, time);
      cells.addAll(cells(problem, attempt.answer(), best));
      cells.add(Integer.toString(attempt.workers()));
    }
    return cells;
  }

  /** The best cost wins, then the earliest proof, and then the best bound. */
  private Attempt bestOfCpSat(Problem problem, Duration time) {
    return workers.stream()
        .map(count -> new Attempt(SolverAnswer.ofCpSat(problem, time, seed, count), count))
        .min(
            Comparator.comparing(
                Attempt::answer,
                Comparator.<SolverAnswer>comparingLong(
                        answer -> answer.values().map(problem::score).orElse(Long.MAX_VALUE))
                    .thenComparingDouble(answer -> answer.provedAfter().orElse(Double.MAX_VALUE))
                    .thenComparingDouble(
                        answer ->
                            -sign(problem) * answer.bound().orElse(BigDecimal.ZERO).doubleValue())))
        .orElseThrow();
  }

  private static int sign(Problem problem) {
    return problem.objective() == Objective.MIN ? 1 : -1;
  }

  private static List<String> cells(
      Problem problem, SolverAnswer answer, Optional<BigDecimal> best) {
    Optional<Cost> cost = answer.values().map(problem::cost);
    Optional<BigDecimal> feasible = cost.filter(c -> c.violations() == 0).map(Cost::value);
    return List.of(
        feasible
            .map(RealProblems::number)
            .orElse(cost.map(c -> c.violations() + " broken").orElse("no answer")),
        feasible.flatMap(value -> best.flatMap(known -> gap(problem, value, known))).orElse(""),
        answer.bound().map(RealProblems::number).orElse(""),
        answer.provedAfter().isPresent()
            ? String.format(Locale.ROOT, "in %.1f s", answer.provedAfter().getAsDouble())
            : "no");
  }

  /** How much worse a cost is than the best known, as a share of that. */
  private static Optional<String> gap(Problem problem, BigDecimal cost, BigDecimal best) {
    double worse = cost.subtract(best).multiply(BigDecimal.valueOf(sign(problem))).doubleValue();
    return best.signum() == 0
        ? Optional.empty()
        : Optional.of(String.format(Locale.ROOT, "%.2f%%", 100 * worse / best.abs().doubleValue()));
  }

  private static String number(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
