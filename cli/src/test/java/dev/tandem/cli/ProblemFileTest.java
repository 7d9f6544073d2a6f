package dev.tandem.cli;

import static dev.tandem.cli.Commands.expect;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The arguments that name a problem, in each command that takes them. */
class ProblemFileTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void severalFilesAndADistributionServeEveryCommand() throws IOException {
    Path slots =
        file(
            "slots.yaml",
            """
            name: day
            objective: min
            domains: {slot: {values: [9:00, 10:00]}}
            variables: {a: {domain: slot}, b: {domain: slot}}
            """);
    Path rules =
        file(
            "rules.yaml",
            """
            constraints:
              order: {function: 0 if a < b else inf}
              span: {function: b - a}
              early: {function: 0 * a}
            """);
    Path owners = file("owners.yaml", "distribution: {ana: [a, b]}");
    Path out = folder.resolve("out");
    assertThat(
            expect(
                    0,
                    "solve",
                    slots,
                    "--mode",
                    "sim",
                    rules,
                    "--distribution",
                    owners,
                    "--out",
                    out)
                .out())
        .contains("day (2 variables, 3 constraints: 1 hard, 2 soft)", "a = 9:00", "b = 10:00");

    Path result = out.resolve("result.json");
    assertThat(expect(0, "evaluate", slots, rules, "--assignment", result).out())
        .contains("cost        60", "violations  0");

    Path joined = folder.resolve("joined.yaml");
    expect(0, "convert", slots, rules, "--distribution", owners, "--out", joined);
    assertThat(joined).content().contains("[9:00, 10:00]", "ana: [a, b]");
    assertThat(expect(0, "evaluate", joined, "--assignment", result).out())
        .contains("cost        60");

    assertThat(expect(2, "solve", joined, "--distribution", "oneagent").err())
        .contains("takes a file, not one of pyDCOP's methods");
    assertThat(expect(2, "solve", joined, joined).err()).contains("given twice");
  }
}
