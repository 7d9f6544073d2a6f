package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.Javac;
import dev.tandem.oracle.Simulation;
import dev.tandem.run.Result;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Shows that the property tests can fail: each case removes a waiting rule from the real source.
 */
class MutationTest {
  private static final Path SOURCES = Path.of("src/main/java/dev/tandem/algorithm");
  private static final int SEEDS = 400;

  @TempDir Path folder;

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = ';',
      value = {
        "Lamdls2; replies without waiting for earlier neighbours; earlierPending > 0 ||;"
            + " (earlierPending > 0 && lowestOffer == null) ||; concurrently",
        "Lamdls2; acts without waiting for earlier neighbours; earlierPending ="
            + " coloring.earlierCount(); earlierPending = Math.min(1, coloring.earlierCount());"
            + " concurrently",
        "Lamdls2; moves in DOCS before its turn; coloring.hear(slot, message.getColor());"
            + " moveAlone()~ coloring.hear(slot, message.getColor()); concurrently",
        "Lamdls2; begins a round before its neighbours finish; && unfinishedNeighbors == 0;"
            + " && unfinishedNeighbors == (round > 0 && local.degree() > 2 ? 1 : 0); deadlocked",
        "Mgm2; ignores its partner's confirmation; message.getYes() && !beaten; !beaten;"
            + " concurrently",
        "Mgm2; moves alone without the highest gain; if (!beaten) {; if (gain > 0) {; concurrently"
      })
  void thePropertiesFailWithoutTheRule(
      String name, String unusedTitle, String rule, String without, String symptom)
      throws Exception {
    try (URLClassLoader loader = mutate(name, rule, without.replace('~', ';'))) {
      Algorithm<?> mutant = load(loader, name);
      int caught = 0;
      for (long seed = 0; seed < SEEDS && caught == 0; seed++) {
        try {
          Guarantees.assertKept(mutant, Map.of(), seed);
        } catch (AssertionError e) {
          caught += e.getMessage().contains(symptom) ? 1 : 0;
        }
      }
      assertThat(caught).as("runs that failed with: " + symptom).isOne();
    }
  }

  @Test
  void aLostRejectionIsSeenAsADeadlock() throws Exception {
    try (URLClassLoader loader =
        mutate(
            "Lamdls2",
            "if (slot == offeredTo) {",
            "if (slot == offeredTo && message.getKind() == Kind.REPLY) {")) {
      Algorithm<?> mutant = load(loader, "Lamdls2");
      assertThatThrownBy(() -> forSeeds(SEEDS, s -> Guarantees.assertKept(mutant, Map.of(), s)))
          .hasMessageContaining("deadlocked");
    }
  }

  /** The orchestrator's own check, which stays on under either habit of the authors' simulator. */
  @ParameterizedTest
  @CsvSource({"move, exchange", "stay, greedy", "move, greedy"})
  void aMoveThatRaisesTheCostFailsTheRun(String ties, String opening) throws Exception {
    String rule = "LoneMove.choose(scores, view.value(), takesTies)";
    try (URLClassLoader loader = mutate("Lamdls2", rule, "(view.value() + 1) % scores.length")) {
      Simulation solver =
          Simulation.of(new Recipe(Family.UNIFORM, 20).generate(1))
              .algorithm(load(loader, "Lamdls2"));

      Result result = solver.param("ties", ties).param("opening", opening).rounds(5).solve();

      assertThat(result.ending().error().orElseThrow()).hasMessageContaining("not monotone");
    }
  }

  @Test
  void theUnchangedSourcePassesTheSameWay() throws Exception {
    try (URLClassLoader loader = mutate("Lamdls2", "NOBODY = -1", "NOBODY = -1")) {
      Algorithm<?> same = load(loader, "Lamdls2");
      forSeeds(SEEDS, seed -> Guarantees.assertKept(same, Map.of(), seed));
    }
  }

  /** Compiles a changed copy of an algorithm into a package of its own. */
  private URLClassLoader mutate(String name, String from, String to) throws Exception {
    Path original = SOURCES.resolve(name.toLowerCase(Locale.ROOT));
    String agent = Files.readString(original.resolve(name + "Agent.java"));
    assertThat(agent).containsOnlyOnce(from);
    List<Path> copies = new ArrayList<>();
    try (Stream<Path> files = Files.list(original)) {
      for (Path file : files.filter(each -> !each.endsWith("package-info.java")).toList()) {
        String source =
            file.endsWith(name + "Agent.java") ? agent.replace(from, to) : Files.readString(file);
        copies.add(copy(file, source.replaceAll("(?m)^.*AutoService.*$", "")));
      }
    }
    Javac.compile(folder, copies.toArray(Path[]::new));
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  private Path copy(Path file, String source) throws Exception {
    return Files.writeString(
        folder.resolve(file.getFileName()), source.replaceFirst("package .*;", "package mutant;"));
  }

  private static Algorithm<?> load(ClassLoader loader, String name) throws Exception {
    return (Algorithm<?>) loader.loadClass("mutant." + name).getConstructor().newInstance();
  }
}
