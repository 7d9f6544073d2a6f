package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.api.Trials;
import dev.tandem.format.ProblemFiles;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFlagsTest {
  @TempDir Path folder;

  private static Tandem.Outcome solve(String flags) {
    return Tandem.run(
        Stream.concat(
                Stream.of("solve", "../examples/wifi.yaml", "--seed=1"),
                Stream.of(flags.split(" ")))
            .toArray());
  }

  @Test
  void theResultAndItsReportSayWhatWasLost() throws IOException {
    Tandem.Outcome outcome =
        solve(
            "--mode=sim --delay=pareto:1ms,1.5 --loss=20%,burst=2 --bandwidth=1Mbit --out="
                + folder);
    JsonNode result = Trials.JSON.readTree(folder.resolve("result.json").toFile());

    assertThat(result.get("lost").asLong()).isPositive().isEqualTo(result.get("resent").asLong());
    assertThat(Stream.of("loss", "on_loss", "bandwidth").map(field -> result.get(field).asText()))
        .containsExactly("20%,burst=2", "resend:200ms", "1Mbit");
    assertThat(outcome.out()).contains(result.get("lost") + " copies");
    assertThat(outcome.err()).containsOnlyOnce("no finite variance");
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("copies lost", "20%,burst=2");
  }

  @ParameterizedTest
  @CsvSource({
    "--loss=5%, ms",
    "--bandwidth=1Mbit, ms",
    "--loss=0%, nclo",
    "--loss=5% --on-loss=resend:9000 --delay=uniform:100, nclo"
  })
  void theSimulatorCountsTimeIfAnythingHasAUnit(String flags, String unit) throws IOException {
    assertThat(solve("--mode=sim --json " + flags).json().get("time_unit").asText())
        .isEqualTo(unit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--loss=100%|resent without end",
        "--loss=5|Write a percentage",
        "--loss=5% --on-loss=drop|lamdls2 would deadlock",
        "--loss=5% --on-loss=resend:200|on-loss resend:200 needs a unit",
        "--mode=sim --delay=uniform:100 --loss=5%|such as resend:20000",
        "--mode=sim --delay=uniform:100 --bandwidth=1Mbit|needs a clock that counts time",
        "--delay=pareto:10ms,1|no mean",
        "--delay=replay:absent.txt|absent.txt: no such file"
      })
  void nonsenseIsRefusedBeforeTheRun(String flags, String message) {
    Tandem.Outcome outcome = solve(flags);

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
  }

  @Test
  void aResumedRunKeepsItsLossesAndItsSettings() throws IOException {
    String flags = "--algorithm=maxsum --on-loss=resend:1ms --warm-up=0s --json --out=" + folder;
    JsonNode first = solve(flags + " --loss=30% --rounds=20").json();
    Path checkpoint = folder.resolve("checkpoint.json");
    // As it was saved before maxsum had this parameter.
    Files.writeString(checkpoint, Files.readString(checkpoint).replace(", timing=synchronous", ""));

    assertThat(solve(flags + " --resume --loss=20%").err())
        .contains("the checkpoint has --loss 30%, not 20%");
    assertThat(solve(flags + " --resume --loss=30% --param=timing=asynchronous").err())
        .contains("the checkpoint has --param");
    JsonNode second = solve(flags + " --resume --loss=30% --rounds=22").json();
    assertThat(second.get("end_lost").asLong()).isGreaterThan(first.get("end_lost").asLong());
  }

  @Test
  void aResultRepeatsItsNetworkAfterTheFilesAreGone(@TempDir Path place) throws IOException {
    Path times = Files.writeString(place.resolve("t.txt"), "3ms\n9.5ms\n1ms\n");
    Path matrix = Files.writeString(place.resolve("m.csv"), "to,a,b\na,2,40\nb,44,2\n");
    Path file =
        Files.writeString(
            place.resolve("net.yaml"),
            """
            regions: {round-trips: m.csv, spread: together}
            groups: {few: [v1, v2], b: [v3]}
            links:
              - {between: [a, b], loss: 20%}
              - {from: few, to: a, delay: {samples: t.txt, order: shifted}, bandwidth: 64kbps}
            schedules: [{between: [few, b], start: 30ms, end: 90ms, cut: true}]
            """);
    Path problem = place.resolve("p.yaml");
    ProblemFiles.write(new Recipe(Family.UNIFORM, 12).generate(1), problem);
    Tandem.Outcome first =
        Tandem.run(
            "solve",
            problem,
            "--mode=sim",
            "--seed=1",
            "--json",
            "--network",
            file,
            "--bandwidth=1Mbps");
    Path stored = Files.writeString(place.resolve("result.json"), first.out());
    for (Path used : List.of(times, matrix, file)) {
      Files.delete(used);
    }

    JsonNode again =
        Tandem.run("solve", problem, "--mode=sim", "--seed=1", "--json", "--network", stored)
            .json();

    assertThat(first.err()).contains("64kbps is read as kilobits", "1Mbps is read as megabits");
    assertThat(again.get("lost").asInt()).isPositive();
    assertThat(again.get("loss").asText()).isEqualTo("0% to 100%");
    assertThat(again.get("bandwidth").asText()).isEqualTo("64kbit to 1Mbit");
    for (String field : List.of("time", "messages", "lost", "idle", "assignment", "network")) {
      assertThat(again.get(field)).as(field).isEqualTo(first.json().get(field));
    }
  }
}
