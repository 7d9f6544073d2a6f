package dev.tandem.experiment;

import dev.tandem.store.RunNumbers;
import dev.tandem.store.Study;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One run of a plan. */
record PlannedRun(int run, Study.Setting setting, long seed) {
  /**
   * Seed by seed, so that any drift of the machine meets all settings alike and an experiment cut
   * short is balanced. The algorithms that are compared run back to back, and take turns to lead.
   */
  static List<PlannedRun> interleaved(Study study, RunNumbers numbers) {
    List<Study.Setting> settings = study.settings();
    int rivals = study.algorithms().size();
    List<PlannedRun> tasks = new ArrayList<>();
    for (int seed = 0; seed < study.seeds().size(); seed++) {
      for (int first = 0; first < settings.size(); first += rivals) {
        List<Study.Setting> block = new ArrayList<>(settings.subList(first, first + rivals));
        Collections.rotate(block, seed);
        for (Study.Setting setting : block) {
          long value = study.seeds().get(seed);
          tasks.add(new PlannedRun(numbers.of(setting, value), setting, value));
        }
      }
    }
    return tasks;
  }

  /** For a narrow column, so the problem, which may be a long path, comes last. */
  String label() {
    return "run %d: %s, %s, %s, seed %d, %s"
        .formatted(
            run,
            setting.algorithm().name(),
            setting.delay().name(),
            setting.mode().name(),
            seed,
            setting.problem().name());
  }
}
