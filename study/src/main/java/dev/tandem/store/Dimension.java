package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apiguardian.api.API;

/** What a study varies besides the seed. Runs are first numbered in this order. */
@API(status = INTERNAL)
public enum Dimension {
  PROBLEM(0),
  DELAY(1),
  MODE(2),
  ALGORITHM(3);

  private final int place;

  Dimension(int place) {
    this.place = place;
  }

  /** In the lists of a {@link Study.Setting} and a {@link RunNumbers.Stage}. */
  public int place() {
    return place;
  }

  public List<Variant> of(Study study) {
    return switch (this) {
      case PROBLEM -> study.problems();
      case DELAY -> study.delays();
      case MODE -> study.modes();
      case ALGORITHM -> study.algorithms();
    };
  }

  public Variant of(Study.Setting setting) {
    return setting.variants().get(place);
  }

  /** The dimension that has this name, or whose variants have a setting of this name. */
  public static Optional<Dimension> having(String key, Study study) {
    return Arrays.stream(values())
        .filter(
            dimension ->
                dimension.toString().equals(key)
                    || dimension.of(study).stream().anyMatch(one -> one.values().containsKey(key)))
        .findFirst();
  }

  /** Its key in a plan's figure, and in experiment.json. */
  public String plural() {
    return this + "s";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
