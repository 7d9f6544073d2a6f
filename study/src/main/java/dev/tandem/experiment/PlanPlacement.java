package dev.tandem.experiment;

import dev.tandem.format.network.PlacementFile;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.placement.NodeName;
import dev.tandem.problem.InputException;
import dev.tandem.run.Mode;
import dev.tandem.run.RunPlan;
import java.nio.file.Path;

/**
 * Where a study pins its agents.
 *
 * @param id of what the file says, whatever its comments and layout
 */
record PlanPlacement(Path file, String id) {
  static PlanPlacement read(Path file) {
    return new PlanPlacement(file, PlanFingerprint.id(Presentation.flat(YamlNode.read(file))));
  }

  /** Each run reads the file for itself. */
  Path unchangedFile() {
    if (!equals(read(file))) {
      throw new InputException(file + " changed while the study ran");
    }
    return file;
  }

  static boolean appliesTo(Mode mode) {
    return mode == Mode.CLUSTER || mode == Mode.PROCESS;
  }

  /** Throws if the run lacks an agent or a group, or the {@code jvms} of process mode a node. */
  void check(RunPlan run, Mode mode, int jvms) {
    for (NodeName name : PlacementFile.read(file, run.problem(), run.network()).values()) {
      if (mode == Mode.PROCESS && !(name instanceof NodeName.ByIndex at && at.index() < jvms)) {
        throw new InputException(
            "%s needs %s, but the JVMs of mode process go by the indices 0 to %d"
                .formatted(file, name, jvms - 1));
      }
    }
  }
}
