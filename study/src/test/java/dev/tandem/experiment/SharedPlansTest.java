package dev.tandem.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plans among the shared cases, checked as the table that lies with them says. */
@Tag("extra")
@Tag("shared")
class SharedPlansTest {
  private static final Path CASES = Path.of("../../shared/cases");

  private static Experiment read(Path plan) {
    return Experiment.read(plan, Optional.empty());
  }

  @Test
  void aRunIsMadeAgainWhenItsSourceChanges(@TempDir Path folder) throws IOException {
    for (String name : List.of("study-source.plan.yaml", "study-source.yaml")) {
      Files.copy(CASES.resolve(name), folder.resolve(name));
    }
    Path out = folder.resolve("out");
    for (List<String> step :
        List.of(List.of("study_tariff.py", "3"), List.of("study_tariff.second.py", "40"))) {
      Files.write(
          folder.resolve("study_tariff.py"), Files.readAllBytes(CASES.resolve(step.get(0))));
      Studies.count(read(folder.resolve("study-source.plan.yaml")), out);
      assertThat(Studies.column(out.resolve("runs.csv"), "cost")).containsExactly(step.get(1));
    }
  }

  @Test
  void aNameThatFitsTwoFilesGetsAWarning() {
    assertThat(read(CASES.resolve("best-same-name.plan.yaml")).warnings())
        .anyMatch(warning -> warning.contains("'p01' fits several files"));
  }

  @Test
  void aMillionRunsAreRefused() {
    assertThatThrownBy(() -> read(CASES.resolve("huge-sweep.plan.yaml")))
        .hasMessageContaining("over 200000 runs");
  }
}
