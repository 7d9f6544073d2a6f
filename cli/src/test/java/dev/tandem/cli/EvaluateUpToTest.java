package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluateUpToTest {
  /** Four variables that gain only by all changing together. */
  private static final String PROBLEM =
      """
      four 4 2 1 100
      2 2 2 2
      4 0 1 2 3 9 2
      0 0 0 0 5
      1 1 1 1 0
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "1, 0, optimality  1-opt",
    "3, 0, optimality  3-opt",
    "10, 0, optimality  3-opt",
    "0, 2, --up-to must be from 1 to 10",
    "11, 2, --up-to must be from 1 to 10"
  })
  void checksGroupsUpToTheGivenSize(String k, int status, String said) throws IOException {
    Path problem = Files.writeString(folder.resolve("four.wcsp"), PROBLEM);
    Path zeros =
        Files.writeString(folder.resolve("zeros.json"), "{\"0\":0,\"1\":0,\"2\":0,\"3\":0}");
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    assertThat(
            Main.run(
                out,
                out,
                "evaluate",
                problem.toString(),
                "--assignment",
                zeros.toString(),
                "--up-to",
                k))
        .isEqualTo(status);
    assertThat(text.toString()).contains(said);
  }
}
