package dev.tandem.experiment;

import static dev.tandem.experiment.Studies.number;
import static dev.tandem.experiment.Studies.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.api.Solver;
import dev.tandem.format.ProblemFiles;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.page.StudyReport;
import dev.tandem.problem.InputException;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.store.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentTest {
  private static final String PLAN =
      """
      seeds: 3
      sample_every: 2000
      problems: [{generate: uniform, agents: 20}]
      algorithms: [lamdls2, mgm2]
      delays: [uniform:1000]
      """;

  @TempDir static Path shared;
  private static Path done;
  @TempDir Path folder;

  @BeforeAll
  static void runOnce() throws IOException {
    done = Studies.run(shared, PLAN);
  }

  private static List<Result> solvedAlone(String algorithm) {
    return LongStream.rangeClosed(1, 3)
        .mapToObj(seed -> Solver.of(new Recipe(Family.UNIFORM, 20).generate(seed)).seed(seed))
        .map(solver -> solver.algorithm(algorithm).mode(Mode.SIM).delay("uniform:1000").solve())
        .toList();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }

  private static double sem(double[] values) {
    double squares = Arrays.stream(values).map(v -> Math.pow(v - mean(values), 2)).sum();
    return Math.sqrt(squares / (values.length - 1) / values.length);
  }

  @Test
  void eachRowIsTheRunThatSolveMakes() throws IOException {
    List<Result> alone = solvedAlone("mgm2");
    List<CSVRecord> rows = rows(done.resolve("runs.csv"), "algorithm", "mgm2");
    assertThat(rows).hasSize(3);
    for (int i = 0; i < 3; i++) {
      Result result = alone.get(i);
      assertThat(rows.get(i).toMap())
          .containsEntry("seed", "" + (i + 1))
          .containsEntry("cost", result.cost().value().toPlainString())
          .containsEntry("bytes", "" + result.reached().bytes())
          .containsEntry("time_to_90", "" + result.firstWithShareOfDrop(0.9).time())
          .containsEntry("time_to_certificate", "" + result.reached().time());
      assertThat(rows(done.resolve("curves.csv"), "run", rows.get(i).get("run")))
          .hasSameSizeAs(result.curve());
    }
  }

  @Test
  void comparedRunsShareTheirStart() throws IOException {
    assertThat(rows(done.resolve("curves.csv"), "time", "0", "seed", "2"))
        .hasSize(2)
        .extracting(row -> row.get("cost"))
        .containsOnly("" + solvedAlone("lamdls2").get(1).curve().get(0).score());
  }

  @Test
  void meanCurvesMatchAPlainRecomputation() throws IOException {
    List<Result> alone = solvedAlone("lamdls2");
    List<CSVRecord> rows = rows(done.resolve("means.csv"), "algorithm", "lamdls2");
    assertThat(rows.get(1).get("time")).isEqualTo("2000");
    for (CSVRecord row : rows) {
      double[] costs = new double[3];
      for (int i = 0; i < 3; i++) {
        for (Snapshot snapshot : alone.get(i).curve()) {
          costs[i] = snapshot.time() <= number(row, "time") ? (double) snapshot.score() : costs[i];
        }
      }
      assertThat(number(row, "cost")).isCloseTo(mean(costs), within(1e-6));
      assertThat(number(row, "cost_sem")).isCloseTo(sem(costs), within(1e-6));
    }
    double[] last =
        alone.stream().mapToDouble(result -> result.cost().value().doubleValue()).toArray();
    assertThat(number(rows.get(rows.size() - 1), "cost")).isCloseTo(mean(last), within(1e-6));
    CSVRecord summary =
        rows(done.resolve("summary.csv"), "algorithm", "lamdls2", "measure", "cost").get(0);
    assertThat(number(summary, "sem")).isCloseTo(sem(last), within(1e-6));
    assertThat(number(summary, "median")).isEqualTo(Arrays.stream(last).sorted().toArray()[1]);
  }

  @Test
  void theTTestMatchesItsClosedFormForThreePairs() throws IOException {
    List<Result> first = solvedAlone("lamdls2");
    List<Result> second = solvedAlone("mgm2");
    double[] differences = new double[3];
    Arrays.setAll(
        differences,
        i -> (double) (first.get(i).reached().score() - second.get(i).reached().score()));
    double t = mean(differences) / sem(differences);
    CSVRecord row = rows(done.resolve("tests.csv"), "measure", "cost").get(0);
    assertThat(number(row, "t")).isCloseTo(t, within(1e-9));
    assertThat(number(row, "p")).isCloseTo(1 - Math.abs(t) / Math.sqrt(2 + t * t), within(1e-9));
  }

  @Test
  void resumesWithTheRunsThatAreMissingAndGivesTheSameFiles() throws IOException {
    Path out = folder.resolve("out");
    Experiment first = Studies.read(folder, PLAN);
    Experiment.Options stopAtTwo =
        new Experiment.Options(
            1,
            false,
            progress -> {
              if (progress.done() == 2) {
                first.stop();
              }
            });
    assertThat(first.run(out, stopAtTwo)).isEmpty();
    assertThat(Experiment.report(out).warnings())
        .containsExactly("4 of 6 runs have not been run yet");
    List<Integer> counts = new ArrayList<>();
    Studies.read(folder, "title: Titles may change\n" + PLAN)
        .run(out, new Experiment.Options(2, false, progress -> counts.add(progress.done())));
    assertThat(counts).containsExactly(2, 3, 4, 5, 6);
    for (String file : List.of("curves.csv", "tests.csv", "figures/curves-1.svg")) {
      assertThat(out.resolve(file)).hasSameTextualContentAs(done.resolve(file));
    }
  }

  @Test
  void refusesAFolderOfWhichNoRunCouldBeUsed() throws IOException {
    String before = Files.readString(done.resolve("experiment.json"));
    for (String[] change :
        new String[][] {
          {"agents: 20", "agents: 20, density: 0.3", "problems"},
          {"uniform:1000", "{name: uniform:1000, delay: uniform:999}", "delays"},
          {"seeds: 3", "seeds: 3\nrounds: 5", "algorithms or stop rules"}
        }) {
      assertThatThrownBy(() -> Studies.run(shared, PLAN.replace(change[0], change[1])))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("holds another plan, whose " + change[2] + " differ");
    }
    assertThat(done.resolve("experiment.json")).hasContent(before);
    assertThat(done.resolve("plan.yaml")).hasContent(PLAN);
  }

  @Test
  void aChangedProblemOrSampleFileIsAnotherPlan() throws IOException {
    String plan = "seeds: 1\nproblems: a.yaml\nalgorithms: mgm2\ndelays: {network: n.yaml}";
    ProblemFiles.write(new Recipe(Family.UNIFORM, 8).generate(1), folder.resolve("a.yaml"));
    Files.writeString(folder.resolve("n.yaml"), "default: {samples: s.txt}");
    Files.writeString(folder.resolve("s.txt"), "1ms\n2ms");
    Studies.run(folder, plan);
    Files.writeString(folder.resolve("s.txt"), "1ms\n3ms");
    assertThatThrownBy(() -> Studies.run(folder, plan)).hasMessageContaining("delays differ");
    ProblemFiles.write(new Recipe(Family.UNIFORM, 8).generate(2), folder.resolve("a.yaml"));
    assertThatThrownBy(() -> Studies.run(folder, plan)).hasMessageContaining("problems differ");
  }

  @Test
  void leavesAUsersOwnFilesAlone() throws IOException {
    Path own = Files.createDirectory(folder.resolve("out")).resolve("summary.csv");
    Files.writeString(own, "mine");
    assertThatThrownBy(() -> Studies.run(folder, PLAN)).hasMessageContaining("is in the way");
    assertThat(own).hasContent("mine");
  }

  @Test
  void failedRunsAreShownKeptAndRetriedOnlyOnRequest() throws IOException {
    // So long a delay overflows the simulator's clock.
    String plan =
        PLAN.replace("[uniform:1000]", "[uniform:1000, poisson:10000000000000000]")
            .replace("agents: 20", "agents: 25, density: 1");
    Path out = Studies.run(folder, plan);
    assertThat(rows(out.resolve("runs.csv"), "status", "failed"))
        .hasSize(6)
        .allMatch(row -> row.get("cost").isEmpty() && row.get("error").contains("overflow"));
    assertThat(rows(out.resolve("summary.csv"), "failed", "3", "measure", "cost"))
        .hasSize(2)
        .allMatch(row -> row.get("mean").isEmpty());
    for (String file : List.of("report.html", "figures/final-cost.svg", "figures/curves-1.svg")) {
      assertThat(out.resolve(file)).content().contains("6 of 12 runs failed");
    }
    for (boolean retry : List.of(false, true)) {
      List<StudyProgress> tallies = new ArrayList<>();
      StudyReport.Findings findings =
          Studies.read(folder, plan)
              .run(out, new Experiment.Options(1, retry, tallies::add))
              .orElseThrow();
      assertThat(findings.failed()).isEqualTo(6);
      assertThat(tallies).hasSize(retry ? 7 : 0);
    }
  }

  @Test
  void aSettingWithARunAtItsLimitHasNoTimeToTheCertificate() throws IOException {
    List<Long> times = solvedAlone("mgm2").stream().map(r -> r.reached().time()).sorted().toList();
    Path out = Studies.run(folder, PLAN + "timeout: " + times.get(1));
    CSVRecord row =
        rows(out.resolve("summary.csv"), "algorithm", "mgm2", "measure", "time_to_certificate")
            .get(0);
    assertThat(number(row, "converged")).isEqualTo(2);
    assertThat(row.get("mean") + row.get("median")).isEmpty();
  }

  @Test
  void wallClockRunsShareTheirNodesAndStandBesideTheirPrediction() throws IOException {
    Path out =
        Studies.run(
            folder,
            """
            mode: [process, sim]
            nodes: 2
            seeds: 2
            problems: {generate: uniform, agents: 6, density: 0.5}
            algorithms: mgm2
            delays: [none, constant:2ms]
            """);
    List<CSVRecord> real = rows(out.resolve("runs.csv"), "mode", "process");
    List<CSVRecord> predicted = rows(out.resolve("runs.csv"), "mode", "sim", "time_unit", "ms");
    assertThat(real.stream().map(row -> row.get("cost")).toList())
        .hasSize(4)
        .isEqualTo(predicted.stream().map(row -> row.get("cost")).toList());
    assertThat(number(real.get(3), "observed_ms_median")).isGreaterThan(1);
    Set<String> pids = new HashSet<>();
    for (CSVRecord row : real) {
      Path result = Study.folderOf(out, Integer.parseInt(row.get("run"))).resolve("result.json");
      pids.addAll(new ObjectMapper().readTree(result.toFile()).findValuesAsText("pid"));
    }
    assertThat(pids).hasSize(2).noneMatch(pid -> ProcessHandle.of(Long.parseLong(pid)).isPresent());
    assertThat(out.resolve("report.html"))
        .content()
        .contains("Measured against predicted", "Fidelity", "predicted by the simulator")
        .doesNotContain("could not be drawn");
  }
}
