package dev.tandem.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.api.Solver;
import dev.tandem.figure.Chart;
import dev.tandem.figure.Staircase;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.problem.InputException;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.store.RunFolder;
import dev.tandem.store.StoredCurve;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunReportTest {
  private static final String OLD_HEADER =
      "time,cost,violations,messages,bytes,idle,best_cost,best_violations";

  @TempDir Path folder;

  private static Result solve(int agents, String algorithm) {
    return Solver.of(new Recipe(Family.UNIFORM, agents).generate(1))
        .algorithm(algorithm)
        .mode(Mode.SIM)
        .delay("uniform:1000")
        .rounds(10)
        .seed(1)
        .solve();
  }

  @Test
  void showsBestAndCurrentCostOnlyWhenTheyDiffer() {
    assertThat(RunReport.storeAndDraw(solve(30, "dsa"), folder)).isEmpty();
    assertThat(folder.resolve("figures/cost-by-time.svg"))
        .content()
        .contains("current", "best so far");
    assertThat(RunReport.storeAndDraw(solve(30, "mgm2"), folder)).isEmpty();
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("<svg")
        .doesNotContain("best so far");
  }

  @Test
  void drawsARunInWhichNothingMoved() throws IOException {
    assertThat(RunReport.storeAndDraw(solve(1, "lamdls2"), folder)).isEmpty();
    assertThat(Files.readString(folder.resolve("report.html"))).doesNotContain("NaN");
  }

  @Test
  void aFailureToDrawKeepsTheResultAndNoOlderPage() throws IOException {
    Files.writeString(folder.resolve("figures"), "a file in the way");
    Files.writeString(folder.resolve("report.html"), "of an earlier run");
    assertThatThrownBy(() -> RunReport.storeAndDraw(solve(10, "mgm2"), folder))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("result.json is saved, but its report is not");
    assertThat(RunFolder.hasFinished(folder)).isTrue();
    assertThat(folder.resolve("report.html")).doesNotExist();
  }

  @Test
  void aChartThatTheLibraryRefusesLeavesTheRestOfThePage() {
    Chart chart = new Chart(Chart.Kind.CURVES);
    chart.add(
        new Chart.Series(
            new Chart.Panel("", "x", "y"),
            "a",
            0,
            "",
            Chart.Role.MAIN,
            false,
            List.of(new Chart.Point("not a number", 1, 0))));
    Page page = new Page("title");
    page.figure("broken", chart, "caption");
    page.paragraph("the rest");
    assertThat(page.write(folder, Map.of())).singleElement().asString().contains("broken");
    assertThat(folder.resolve("report.html")).content().contains("could not be drawn", "the rest");
  }

  @Test
  void aMillionRowsAndAHundredThousandVariablesMakeASmallPage() throws IOException {
    RunFolder.store(solve(5, "mgm2"), folder);
    StringBuilder more = new StringBuilder("\"assignment\": {");
    for (int i = 5; i < 100_000; i++) {
      more.append("\"v").append(i).append("\": 1,");
    }
    Path result = folder.resolve("result.json");
    Files.writeString(result, Files.readString(result).replace("\"assignment\": {", more));
    try (Writer out = Files.newBufferedWriter(folder.resolve("snapshots.csv"))) {
      out.write(OLD_HEADER + "\n");
      for (int row = 0; row < 1_000_000; row++) {
        int cost = row == 654_321 ? 9_000 : 1_000 + row % 97;
        out.write(row + "," + cost + ",0," + row + ",0," + row + ",1000,0\n");
      }
    }
    assertThat(RunReport.redraw(folder)).isEmpty();
    assertThat(Files.size(folder.resolve("report.html"))).isLessThan(250_000);
    assertThat(folder.resolve("report.html")).content().contains("99,800 more are in result.json");
    assertThat(Staircase.of(StoredCurve.read(folder), "time", "cost", 300))
        .extracting(Chart.Point::y)
        .as("the one spike, and the last cost")
        .contains(9_000.0)
        .endsWith(1_000.0 + 999_999 % 97);
  }

  @Test
  void refusesDamagedAndNewerFiles() throws IOException {
    RunFolder.store(solve(5, "mgm2"), folder);
    Files.writeString(folder.resolve("snapshots.csv"), OLD_HEADER + "\n0,=1,0,0,0,0,0,0\n");
    assertRefused("snapshots.csv:2: this file is damaged");
    Files.writeString(folder.resolve("result.json"), "{\"format\": 1,\n\"status\": \"conv");
    assertRefused("result.json:2: this file is damaged");
    Files.writeString(folder.resolve("result.json"), "{\"format\": 2, \"status\": \"limit\"}");
    assertRefused("not a result of format 1");
  }

  private void assertRefused(String message) {
    assertThatThrownBy(() -> RunReport.redraw(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLoneCurveHasNoMarkers() {
    RunReport.storeAndDraw(solve(30, "mgm2"), folder);
    for (String figure : List.of("cost-by-time", "cost-by-effort")) {
      assertThat(folder.resolve("figures/" + figure + ".svg"))
          .content()
          .contains("<path")
          .doesNotContain("<circle");
    }
  }
}
