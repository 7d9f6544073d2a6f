package dev.tandem.algorithm;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import org.apiguardian.api.API;

/** The algorithms on the class path. */
@API(status = INTERNAL)
public final class Algorithms {
  private static volatile List<Algorithm<?>> loaded = List.of();

  private Algorithms() {}

  /** Every algorithm, by name. */
  public static List<Algorithm<?>> all() {
    if (loaded.isEmpty()) {
      List<Algorithm<?>> found = new ArrayList<>();
      ServiceLoader.load(Algorithm.class, Algorithm.class.getClassLoader()).forEach(found::add);
      found.sort(Comparator.comparing(Algorithm::name));
      loaded = List.copyOf(found);
    }
    return loaded;
  }

  /** Throws {@link InputException} unless exactly one algorithm has the name. */
  public static Algorithm<?> named(String name) {
    List<Algorithm<?>> all = all();
    List<Algorithm<?>> matches = all.stream().filter(a -> a.name().equals(name)).toList();
    if (matches.size() > 1) {
      throw new InputException("two algorithms on the class path are named " + name);
    }
    if (matches.isEmpty()) {
      throw new InputException(
          "unknown algorithm '%s'. Choose one of: %s"
              .formatted(name, String.join(", ", all.stream().map(Algorithm::name).toList())));
    }
    return matches.get(0);
  }
}
