package dev.tandem.experiment;

import dev.tandem.problem.InputException;
import dev.tandem.store.Dimension;
import dev.tandem.store.RunFolder;
import dev.tandem.store.RunNumbers;
import dev.tandem.store.Study;
import dev.tandem.store.StudyManifest;
import dev.tandem.store.Variant;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Keeps apart the runs that one entry of a plan gave from different files or code.
 *
 * <p>A plan gives each entry an id, which is the same in every release, and a digest of what that
 * id leaves out. A folder keeps the first digest that it sees for an id, so a study of an earlier
 * release keeps its runs. A problem or a delay that comes with another digest gets a longer id, and
 * so runs of its own. An algorithm that does so is refused.
 */
final class Provenance {
  /** The digest of an entry whose id says all: it reads no file, and is no plug-in. */
  static final String NONE = "none";

  /** The digest of files that an earlier release read, and that are known to have changed. */
  private static final String EARLIER = "earlier";

  private static final String WITH = " with ";
  private static final int MOST_RESCORED = 20;

  private Provenance() {}

  /** The id that the plan gave, which is the same in every folder. */
  static String planId(String id) {
    return id.contains(WITH) ? id.substring(0, id.indexOf(WITH)) : id;
  }

  /** The same study, under the ids that it has in a folder with these digests. */
  static StudyManifest translate(StudyManifest manifest, Map<String, String> known) {
    Map<String, String> digests = new LinkedHashMap<>(known);
    manifest.digests().forEach(digests::putIfAbsent);
    Set<String> algorithms =
        manifest.stages().stream()
            .flatMap(stage -> stage.ids(Dimension.ALGORITHM).stream())
            .collect(Collectors.toSet());
    UnaryOperator<String> ids =
        id -> {
          String plain = planId(id);
          String digest =
              id.equals(plain)
                  ? manifest.digests().get(id)
                  : id.substring(id.indexOf(WITH) + WITH.length());
          return digest == null || digest.equals(digests.get(plain)) || algorithms.contains(id)
              ? plain
              : plain + WITH + digest;
        };
    return manifest
        .with(
            manifest.study().withIds(ids),
            manifest.stages().stream().map(stage -> stage.withIds(ids)).toList())
        .withDigests(digests);
  }

  /**
   * The algorithms of {@code wanted} whose runs in {@code stored} were made by other code. For a
   * plug-in that was stored without a digest, only the user can say so, with {@code redo}.
   */
  static List<Variant> rebuilt(StudyManifest stored, StudyManifest wanted, Set<String> redo) {
    return wanted.study().algorithms().stream()
        .filter(
            algorithm -> {
              String id = algorithm.id();
              String now = wanted.digests().get(id);
              return now != null
                  && !now.equals(stored.digests().getOrDefault(id, redo.contains(id) ? NONE : now));
            })
        .toList();
  }

  /** Throws if these folders' runs of one algorithm, with any parameters, are from two builds. */
  static void requireOneBuild(List<Variant> algorithms, Map<Path, StudyManifest> folders) {
    Map<String, Map.Entry<Path, String>> builds = new HashMap<>();
    for (Variant algorithm : algorithms) {
      String name = AlgorithmEntry.nameOf(algorithm);
      folders.forEach(
          (folder, manifest) -> {
            String digest = manifest.digests().get(algorithm.id());
            if (digest == null) {
              return;
            }
            Map.Entry<Path, String> first =
                builds.computeIfAbsent(name, unused -> Map.entry(folder, digest));
            if (!first.getValue().equals(digest)) {
              throw new InputException(
                  "%s and %s hold runs of different builds of %s, and cannot be merged. Make the older runs again with 'tandem experiment --redo %s'"
                      .formatted(first.getKey(), folder, name, name));
            }
          });
    }
  }

  /**
   * A folder's digests. For a problem that has none, the stored answers are scored again, which
   * shows most changes to the files beside it.
   */
  static Map<String, String> known(Path folder, StudyManifest stored, StudyPlan plan) {
    Map<String, String> digests = new LinkedHashMap<>(stored.digests());
    RunNumbers numbers = stored.numbers();
    for (Variant variant : plan.study().problems()) {
      ProblemEntry entry = plan.problems().get(variant.name());
      if (entry != null
          && !entry.listing().digest().equals(NONE)
          && !digests.containsKey(variant.id())
          && numbers.of(Dimension.PROBLEM, variant.id()).stream()
              .map(run -> Study.folderOf(folder, run))
              .filter(run -> RunFolder.isWhole(run) && RunFolder.hasFinished(run))
              .limit(MOST_RESCORED)
              .anyMatch(run -> !RunFolder.fits(run, entry.instance().apply(0)))) {
        digests.put(variant.id(), EARLIER);
      }
    }
    return digests;
  }
}
