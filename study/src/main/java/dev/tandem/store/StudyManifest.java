package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.disk.AtomicFile;
import dev.tandem.format.text.TextFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * experiment.json: what a folder's runs are, and where they were made. With it, a report needs
 * neither the plan nor the files that the plan names.
 *
 * @param version of the Tandem that started the study; each run records its own
 * @param nodes the JVMs of process mode, or 0
 * @param identity a fingerprint of each part of the plan, labels included
 * @param stages the plans that added runs, which give the {@link RunNumbers}
 * @param shard such as {@code 0/3} if the last command made only that share, and otherwise empty
 * @param unlike what a merge found to differ between its folders
 * @param digests by a variant's id, of what its id leaves out: the files that were read for it, or
 *     its code. Releases before 0.3.0 stored none.
 */
@API(status = INTERNAL)
public record StudyManifest(
    int format,
    String version,
    String started,
    Hardware hardware,
    int nodes,
    Map<String, String> identity,
    Study study,
    List<RunNumbers.Stage> stages,
    String shard,
    List<String> unlike,
    Map<String, String> digests) {
  public static final String FILE = "experiment.json";
  public static final String PLAN = "plan.yaml";
  public static final int FORMAT = 1;

  /** The part of {@link #identity} that is there only if the wall clock is dilated. */
  public static final String DILATIONS = "dilations";

  private static final String UNKNOWN = "unknown ";

  public static StudyManifest read(Path folder) {
    return ManifestJson.read(TextFile.open(folder.resolve(FILE)));
  }

  /** Writes this, and the plan's text beside it. */
  public void write(Path folder, Optional<String> planText) {
    Map<Path, AtomicFile.Content> files = new LinkedHashMap<>();
    files.put(folder.resolve(FILE), out -> out.write(ManifestJson.write(this)));
    planText.ifPresent(text -> files.put(folder.resolve(PLAN), out -> out.write(text)));
    AtomicFile.writeAll(files);
  }

  /** The part of {@link #identity} that covers a dimension. */
  public static String partOf(Dimension dimension) {
    return switch (dimension) {
      case ALGORITHM -> "algorithms or stop rules";
      case MODE -> "modes or nodes";
      default -> dimension.plural();
    };
  }

  /** 0.1.0 stored only a fingerprint of each whole list, so its variants start with these ids. */
  static String unknownId(String fingerprint, int place) {
    return UNKNOWN + fingerprint + " " + place;
  }

  public boolean lacksIds(Dimension dimension) {
    return dimension.of(study).stream().anyMatch(variant -> variant.id().startsWith(UNKNOWN));
  }

  public RunNumbers numbers() {
    return new RunNumbers(stages);
  }

  public StudyManifest with(Study other, List<RunNumbers.Stage> history) {
    return new StudyManifest(
        format, version, started, hardware, nodes, identity, other, history, shard, unlike,
        digests);
  }

  public StudyManifest withDigests(Map<String, String> others) {
    return new StudyManifest(
        format, version, started, hardware, nodes, identity, study, stages, shard, unlike, others);
  }
}
