package dev.tandem.experiment;

import dev.tandem.problem.InputException;
import dev.tandem.store.RunFolder;
import dev.tandem.store.RunNumbers;
import dev.tandem.store.Study;
import dev.tandem.store.StudyManifest;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Finds a study's finished shards, in the folders beside that of one of them. */
final class ShardFolders {
  private ShardFolders() {}

  /**
   * Each shard looks only after it has stored its last run, so of those that end together, at least
   * one finds them all.
   *
   * @return the folders by their shard's index
   */
  static Map<Integer, Path> finishedBeside(Path own) {
    StudyManifest wanted = StudyManifest.read(own);
    int count = Shard.parse(wanted.shard()).count();
    Map<Integer, Path> found = new TreeMap<>();
    File[] folders =
        own.toAbsolutePath().normalize().resolve("..").normalize().toFile().listFiles();
    for (File folder :
        folders == null ? List.<File>of() : Arrays.stream(folders).sorted().toList()) {
      finishedShard(folder.toPath(), wanted)
          .filter(shard -> shard.count() == count)
          .ifPresent(shard -> found.putIfAbsent(shard.index(), folder.toPath()));
    }
    return found;
  }

  private static Optional<Shard> finishedShard(Path folder, StudyManifest wanted) {
    if (!Experiment.isIn(folder)) {
      return Optional.empty();
    }
    StudyManifest manifest;
    try {
      manifest = StudyManifest.read(folder);
    } catch (InputException e) {
      // It may be any other study. If it is a shard of this one, that is reported as unfinished.
      return Optional.empty();
    }
    // A shard of a study that is being grown has the earlier plan until it starts again.
    if (manifest.shard().isEmpty() || !manifest.identity().equals(wanted.identity())) {
      return Optional.empty();
    }
    // So does one whose problems or delays have come to read other files.
    Study there = Provenance.translate(manifest, wanted.digests()).study();
    if (!RunNumbers.Stage.of(there).equals(RunNumbers.Stage.of(wanted.study()))) {
      return Optional.empty();
    }
    Shard shard = Shard.parse(manifest.shard());
    return Optional.of(shard)
        .filter(
            unused ->
                PlannedRun.interleaved(manifest.study(), manifest.numbers()).stream()
                    .filter(shard::has)
                    .allMatch(run -> RunFolder.hasResult(Study.folderOf(folder, run.run()))));
  }
}
