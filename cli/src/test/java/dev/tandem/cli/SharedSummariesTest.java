package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shared cases whose rows say what the summary must say. */
@Tag("extra")
@Tag("shared")
class SharedSummariesTest {
  @ParameterizedTest
  @CsvSource({
    "wcsp-total-at-bound.wcsp, lamdls2, The problem has no solution, optimal",
    "wcsp-total-at-bound.wcsp, auto, The problem has no solution, optimality optimal",
    "y-infeasible-proof-note.yaml, lamdls2, It was proved that the problem is infeasible, may exist",
    "y-newline-names.yaml, lamdls2, two lamps in the hall (, 'desk\n'"
  })
  void theSummarySaysIt(String file, String algorithm, String said, String unsaid) {
    Path path = Path.of("../../shared/cases", file);

    assertThat(Tandem.run("solve", path, "--algorithm", algorithm).out())
        .contains(said)
        .doesNotContain(unsaid);
  }
}
