package dev.tandem.experiment;

import static dev.tandem.experiment.Studies.column;
import static dev.tandem.experiment.Studies.number;
import static dev.tandem.experiment.Studies.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Solver;
import dev.tandem.format.ProblemFiles;
import dev.tandem.generate.Family;
import dev.tandem.generate.Range;
import dev.tandem.generate.Recipe;
import dev.tandem.problem.InputException;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.statistics.StudyCsv;
import dev.tandem.store.Study;
import dev.tandem.store.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps, globs and best-known costs, and the columns that they become. */
class SweepTest {
  @TempDir Path folder;

  private StudyPlan read(String plan) throws IOException {
    return PlanReader.read(Files.writeString(folder.resolve("p.yaml"), plan), false);
  }

  private void save(String... names) throws IOException {
    for (int i = 0; i < names.length; i++) {
      Files.createDirectories(folder.resolve(names[i]).getParent());
      ProblemFiles.write(new Recipe(Family.UNIFORM, 8).generate(i), folder.resolve(names[i]));
    }
  }

  @Test
  void lossAndBandwidthAreSweptAndReported() throws IOException {
    Path out =
        Studies.run(
            folder,
            """
            seeds: 1
            problems: {generate: lattice, agents: 9, costs: 0..9}
            algorithms: mgm2
            delays: {delay: exponential:4ms, loss: [0%, "20%,burst=2"], on-loss: resend:50ms, bandwidth: [unlimited, 64kbit]}
            """);
    Result alone =
        Solver.of(
                new Recipe(
                        Family.LATTICE,
                        9,
                        OptionalDouble.empty(),
                        OptionalDouble.empty(),
                        OptionalInt.empty(),
                        Optional.of(new Range(0, 9)),
                        OptionalInt.empty(),
                        Optional.empty())
                    .generate(1))
            .algorithm("mgm2")
            .mode(Mode.SIM)
            .delay("exponential:4ms")
            .loss("20%,burst=2")
            .onLoss("resend:50ms")
            .bandwidth("64kbit")
            .seed(1)
            .solve();
    assertThat(alone.reached().lost()).isPositive();
    assertThat(column(out.resolve("runs.csv"), "bandwidth"))
        .containsExactly("Inf", "64000", "Inf", "64000");
    assertThat(rows(out.resolve("runs.csv")).get(3).toMap())
        .containsAllEntriesOf(
            Map.of(
                "loss",
                "0.2",
                "burst",
                "2",
                "on_loss",
                "resend:50ms",
                "delay_kind",
                "exponential",
                "delay_size",
                "4",
                "costs",
                "0..9",
                "objective",
                "min",
                "nodes",
                "0"))
        .containsEntry("lost", "" + alone.reached().lost())
        .containsEntry("resent", "" + alone.reached().resent())
        .containsEntry("start_cost", "" + alone.curve().get(0).score());
    assertThat(out.resolve("report.html"))
        .content()
        .contains("copies of messages lost", "20%, in bursts of 2");
    assertThat(out.resolve("figures/by-loss.svg")).content().contains("loss (%)");
    assertThat(out.resolve("figures/by-bandwidth.svg")).content().contains("64kbit", "unlimited");
    for (String file :
        Stream.concat(
                StudyCsv.FILES.stream().filter(name -> !name.equals("tests.csv")),
                Stream.of("runs/000001/snapshots.csv"))
            .toList()) {
      assertThat(column(out.resolve(file), "time_unit")).as(file).containsOnly("ms");
    }
  }

  @Test
  void familiesStopRulesAndAccountingAreSwept() throws IOException {
    Study study =
        read(
"""
accounting: [tandem, authors]
problems: {generate: [uniform, meetings], agents: 6}
algorithms: {name: M, algorithm: mgm, rounds: [2, 4]}
""")
            .study();
    assertThat(study.problems())
        .extracting(Variant::name)
        .containsExactly("uniform-6", "meetings-6");
    assertThat(study.algorithms())
        .extracting(Variant::name)
        .startsWith("M {rounds=2, accounting=tandem}", "M {rounds=2, accounting=authors}")
        .hasSize(4);
    assertThat(study.given()).containsEntry("round_limit", true).containsEntry("agents", false);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void aRecipeWithItsDefaultsSpelledOutDrawsTheSameProblems(Family family) throws IOException {
    Recipe recipe = new Recipe(family, 30);
    ProblemFiles.write(recipe.generate(4), folder.resolve("a.wcsp"));
    ProblemFiles.write(recipe.withDefaults().generate(4), folder.resolve("b.wcsp"));
    assertThat(folder.resolve("a.wcsp")).hasSameTextualContentAs(folder.resolve("b.wcsp"));
  }

  @Test
  void aGlobListsFilesInNaturalOrder() throws IOException {
    save("d/p10.yaml", "d/p2.yaml", "d/e/p3.yaml", "d/.hidden.yaml", "top.yaml", "odd[1].yaml");
    Map<String, List<String>> expected =
        Map.of(
            "d/*.yaml", List.of("d/p2.yaml", "d/p10.yaml"),
            "d/**/p?.yaml", List.of("d/e/p3.yaml", "d/p2.yaml"),
            "*p.yaml", List.of("top.yaml"),
            "odd[1].yaml", List.of("odd[1].yaml"));
    for (Map.Entry<String, List<String>> glob : expected.entrySet()) {
      assertThat(read("algorithms: mgm\nproblems: '" + glob.getKey() + "'").problems().keySet())
          .containsExactlyElementsOf(glob.getValue());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "problem,cost\nd/a.yaml,12.5\nd/b.yaml,7\n",
        "# from a paper\nnote\tFile\tOptimum\nx\ta.yaml\t12.5\n\tb\t7.0\n\tc\t\n",
        "\ufeffsep=;\r\ninstance;best known\r\n\"/data/d/a.yaml\";1.25e1\r\n;\r\n./d/b.yaml; 7\r\n",
        "a,12.5\nb,7\nelsewhere/b.yaml,9\n"
      })
  void bestKnownCostsAreReadAsPeopleWriteThem(String table) throws IOException {
    save("d/a.yaml", "d/b.yaml");
    Files.writeString(folder.resolve("best.csv"), table);
    Study study = read("algorithms: mgm\nproblems: d/*.yaml\nbest_known: best.csv").study();
    assertThat(study.problems().stream().map(problem -> study.bestKnown(problem, 1)))
        .containsExactly(12.5, 7.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "problem;cost/a;1,5|best.csv:2: '1,5' is not a number",
        "problem,cost/a,1,500|best.csv:2: this row has more cells",
        "problem,cost/a,1/a,2|best.csv:3: an earlier row gives 'a.yaml' another cost",
        "problem,cost/z,1|no row has a cost for one of the plan's problems",
        "g {n=5, d=3, k=2};1|best.csv:1: the header needs",
        "what,much/a,1|best.csv:1: the header needs"
      })
  void aDoubtfulBestKnownCostIsRefused(String table, String message) throws IOException {
    save("a.yaml");
    Files.writeString(folder.resolve("best.csv"), table.replace('/', '\n'));
    assertThatThrownBy(() -> read("algorithms: mgm\nproblems: a.yaml\nbest_known: best.csv"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aGapIsHowMuchWorseARunIsInEitherSense() throws IOException {
    save("a.yaml");
    Files.copy(Path.of("../examples/meetings.yaml"), folder.resolve("max.yaml"));
    Files.writeString(folder.resolve("best.yaml"), "a: 10\nmax.yaml: 200");
    Path runs =
        Studies.run(
                folder,
"""
seeds: 1
algorithms: lamdls2
problems: [a.yaml, max.yaml]
best_known: best.yaml
""")
            .resolve("runs.csv");
    CSVRecord min = rows(runs).get(0);
    CSVRecord max = rows(runs).get(1);
    assertThat(number(min, "gap")).isCloseTo(10 * (number(min, "cost") - 10), within(1e-9));
    assertThat(number(max, "gap"))
        .isPositive()
        .isCloseTo((200 - number(max, "cost")) / 2, within(1e-9));
  }

  @Test
  void warnsOfStopRulesThatWouldMislead() throws IOException {
    String plan = "problems: {generate: uniform, agents: 5}\nalgorithms: [mgm, dsa]\ntimeout: 3s\n";
    assertThat(read(plan + "delays: uniform:100").warnings())
        .singleElement()
        .asString()
        .contains("real time", "not repeatable");
    assertThat(read(plan + "delays: [none, constant:5ms]").warnings())
        .singleElement()
        .asString()
        .contains("dsa gets a round limit of 1000");
    assertThat(read(plan + "rounds: 50\ndelays: [none, constant:5ms]").warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void problemsOfTwoSizesDifferInNoOtherSetting(Family family) throws IOException {
    List<Variant> sizes =
        read("algorithms: mgm\nproblems: {agents: [12, 20], generate: " + family + "}")
            .study()
            .problems();
    assertThat(sizes.get(0).values().keySet())
        .filteredOn(key -> !sizes.get(0).value(key).equals(sizes.get(1).value(key)))
        .containsExactly("agents");
  }
}
