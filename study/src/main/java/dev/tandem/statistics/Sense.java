package dev.tandem.statistics;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.store.StoredRun;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/** Which way is better for some runs, and the words that follow from it. */
@API(status = INTERNAL)
public enum Sense {
  MIN("cost", "drop", "above"),
  MAX("utility", "gain", "below"),
  MIXED("cost or utility", "improvement", "short of");

  private final String total;
  private final String change;
  private final String worse;

  Sense(String total, String change, String worse) {
    this.total = total;
    this.change = change;
    this.worse = worse;
  }

  public static Sense of(StoredRun run) {
    return run.maximises() ? MAX : MIN;
  }

  public static Sense of(List<SettingRuns> groups) {
    Set<Sense> senses = EnumSet.noneOf(Sense.class);
    for (SettingRuns group : groups) {
      group.runs().values().stream()
          .filter(StoredRun::finished)
          .findFirst()
          .map(Sense::of)
          .ifPresent(senses::add);
    }
    return senses.size() > 1 ? MIXED : senses.stream().findFirst().orElse(MIN);
  }

  /** Fills in the words COST, DROP and ABOVE, which are written as for a minimisation. */
  public String word(String template) {
    return template.replace("COST", total).replace("DROP", change).replace("ABOVE", worse);
  }

  /** What an axis of totals adds to its title. */
  public String hint() {
    return this == MAX ? " (higher is better)" : "";
  }
}
