package dev.tandem.run;

import static org.apiguardian.api.API.Status.STABLE;

import dev.tandem.optimality.Components;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * One way in which an algorithm chose to solve a part of the problem.
 *
 * @param components how many connected components of the constraint graph were solved so
 * @param variables how many variables those have
 */
@API(status = STABLE)
public record MethodUse(String method, int components, int variables) {
  /** Adds up the components that share a method, the most variables first. */
  static List<MethodUse> of(Map<Integer, String> byComponent, Components components) {
    Map<String, MethodUse> uses = new TreeMap<>();
    byComponent.forEach(
        (component, method) ->
            uses.merge(
                method,
                new MethodUse(method, 1, components.size(component)),
                (a, b) ->
                    new MethodUse(method, a.components + b.components, a.variables + b.variables)));
    return uses.values().stream()
        .sorted(Comparator.comparingInt(MethodUse::variables).reversed())
        .toList();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s (%,d variable%s%s)",
        method,
        variables,
        variables == 1 ? "" : "s",
        components == 1 ? "" : String.format(Locale.ROOT, " in %,d components", components));
  }
}
