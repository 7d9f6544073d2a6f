package dev.tandem.experiment;

import dev.tandem.format.text.UniqueNames;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.store.Variant;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** One of a plan's problems, algorithms or delays, after its sweeps have been spelled out. */
sealed interface PlanEntry permits ProblemEntry, AlgorithmEntry, DelayEntry {
  /**
   * What all entries have.
   *
   * @param node where the plan has it
   * @param given the settings that the plan names, each with whether it sweeps them
   * @param definition what 0.1.0 put into its fingerprint, after its name
   * @param digest of the files or the code behind it, for {@link Provenance}
   */
  record Listing(
      YamlNode node,
      Variant variant,
      Map<String, Boolean> given,
      List<Object> definition,
      String digest) {}

  Listing listing();

  default String name() {
    return listing().variant().name();
  }

  /** A plan may list one thing twice, as a control. The second then has runs of its own. */
  static List<Variant> variants(Collection<? extends PlanEntry> entries) {
    UniqueNames ids = new UniqueNames();
    return entries.stream()
        .map(entry -> entry.listing().variant())
        .map(one -> one.withId(ids.unique(one.id())))
        .toList();
  }
}
