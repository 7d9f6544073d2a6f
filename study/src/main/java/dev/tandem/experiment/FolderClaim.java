package dev.tandem.experiment;

import dev.tandem.disk.AtomicFile;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.statistics.StudyCsv;
import dev.tandem.store.Dimension;
import dev.tandem.store.RunNumbers;
import dev.tandem.store.StudyManifest;
import dev.tandem.store.Variant;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A study's right to write to a folder: one that is free, or that holds runs it can go on from.
 *
 * @param manifest what the folder is to hold, with the numbers that its runs already have
 */
record FolderClaim(Path folder, StudyManifest manifest, Optional<String> planText) {
  private static final String PREVIOUS_PLAN = "plan.previous.yaml";
  private static final List<String> OUTPUTS =
      List.of("runs", "figures", "tables", "report.html", "result.json");

  /**
   * Changes nothing.
   *
   * @param plan that is about to run, which can tell what the runs of 0.1.0 are
   */
  static FolderClaim check(
      Path folder, StudyManifest wanted, Optional<String> planText, Optional<StudyPlan> plan) {

    if (!Experiment.isIn(folder)) {
      checkFree(folder, planText);
      return new FolderClaim(folder, wanted, planText);
    }
    StudyManifest stored = FirstReleaseStudy.identify(folder, StudyManifest.read(folder), plan);
    if (Files.exists(folder.resolve("runs"))) {
      checkRelated(folder, stored, wanted);
    }
    List<RunNumbers.Stage> stages = new ArrayList<>(stored.stages());
    stages.addAll(wanted.stages());
    boolean firstTimedHere =
        wanted.study().timesThisMachine() && !hadMode(stored, Variant::timesThisMachine);
    StudyManifest grown =
        new StudyManifest(
            StudyManifest.FORMAT,
            stored.version(),
            stored.started(),
            firstTimedHere ? wanted.hardware() : stored.hardware(),
            wanted.nodes(),
            wanted.identity(),
            wanted.study(),
            new RunNumbers(stages).stages(),
            wanted.shard(),
            Stream.concat(stored.unlike().stream(), wanted.unlike().stream()).distinct().toList());
    return new FolderClaim(folder, grown, planText);
  }

  /** The caller has held the folder's lock since the check. */
  void write() {
    Stream.of(".", "figures", "tables").map(folder::resolve).forEach(FolderClaim::withoutDrafts);
    Path copy = folder.resolve(StudyManifest.PLAN);
    if (Files.exists(copy) && planText.isPresent()) {
      // It may hold edits to the figures, or be the only record of runs that are now left out.
      String before = TextFile.open(copy).text();
      if (!before.equals(planText.get())) {
        AtomicFile.write(folder.resolve(PREVIOUS_PLAN), out -> out.write(before));
      }
    }
    manifest.write(folder, planText);
  }

  /** Removes the drafts of a command that was killed while it wrote. */
  static Path withoutDrafts(Path place) {
    File[] drafts = place.toFile().listFiles((in, name) -> name.matches("\\..*\\.part"));
    for (File draft : drafts == null ? new File[0] : drafts) {
      draft.delete();
    }
    return place;
  }

  private static void checkFree(Path folder, Optional<String> planText) {
    Path copy = folder.resolve(StudyManifest.PLAN);
    if (Files.exists(copy) && !Optional.of(TextFile.open(copy).text()).equals(planText)) {
      throw refusal(folder, "holds another " + StudyManifest.PLAN);
    }
    for (String name : Stream.concat(OUTPUTS.stream(), StudyCsv.FILES.stream()).toList()) {
      if (Files.exists(folder.resolve(name))) {
        throw refusal(folder, "is not an experiment's folder, and its " + name + " is in the way");
      }
    }
  }

  /** A plan that can use none of a folder's runs has more likely been given the wrong folder. */
  private static void checkRelated(Path folder, StudyManifest stored, StudyManifest wanted) {
    for (Dimension dimension : List.of(Dimension.PROBLEM, Dimension.ALGORITHM, Dimension.DELAY)) {
      Set<String> known =
          stored.stages().stream()
              .flatMap(stage -> stage.ids(dimension).stream())
              .collect(Collectors.toSet());
      if (dimension.of(wanted.study()).stream()
          .noneMatch(variant -> known.contains(variant.id()))) {
        throw refusal(
            folder,
            "holds another plan, whose %s differ, so none of its runs could be used"
                .formatted(StudyManifest.partOf(dimension)));
      }
    }
    if (stored.study().hasWallClock()
        && wanted.study().hasWallClock()
        && !Objects.equals(
            stored.identity().get(StudyManifest.DILATIONS),
            wanted.identity().get(StudyManifest.DILATIONS))) {
      throw refusal(folder, "holds another plan, whose dilations differ");
    }
    // A cluster's runs each say what their nodes were, and the report compares those.
    if (hadMode(stored, Variant::timesThisMachine)
        && wanted.study().timesThisMachine()
        && !stored.hardware().isLike(wanted.hardware())) {
      throw refusal(
          folder, "holds wall-clock runs from other hardware (" + stored.hardware() + ")");
    }
  }

  private static boolean hadMode(StudyManifest stored, Predicate<String> byId) {
    return stored.stages().stream()
        .flatMap(stage -> stage.ids(Dimension.MODE).stream())
        .anyMatch(byId);
  }

  private static InputException refusal(Path folder, String cause) {
    return new InputException(folder + " " + cause + ". Choose another --out");
  }
}
