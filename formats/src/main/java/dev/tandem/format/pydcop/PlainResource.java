package dev.tandem.format.pydcop;

import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Declarations;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Variable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A resource of one capacity as plain Python. Only this very text is read back as a resource. */
final class PlainResource {
  private static final String HEAD = "_tasks = [  # start, duration, demand";
  private static final Pattern TASK =
      Pattern.compile("(?U)\\((\\w+), ([0-9]{1,18}), ([0-9]{1,18})\\),");
  private static final Pattern CAPACITY = Pattern.compile("<= ([0-9]{1,18}) for");

  private PlainResource() {}

  /** The body of the function. The load is highest when some task starts. */
  static List<String> lines(Cumulative resource, List<String> names, Objective objective) {
    List<String> lines = new ArrayList<>(List.of(HEAD));
    for (int task = 0; task < names.size(); task++) {
      lines.add(
          "  (%s, %s, %s),"
              .formatted(names.get(task), resource.durations()[task], resource.demands()[task]));
    }
    lines.add("]");
    lines.add(
        "return 0 if all(sum(_h * (_s <= _t < _s + _d) for _s, _d, _h in _tasks) <= %s for _t, _u, _w in _tasks) else %s"
            .formatted(resource.capacities()[0], infinity(objective)));
    return lines;
  }

  static String infinity(Objective objective) {
    return objective == Objective.MIN ? "float('inf')" : "float('-inf')";
  }

  /** The resource for which {@link #lines} gives this constraint's function, if there is one. */
  static Optional<Constraint> read(
      YamlNode node, Map<String, Symbol> symbols, Objective objective) {
    YamlNode function = node.get("function");
    if (!function.isScalar() || !function.text().startsWith(HEAD) || node.has("partial")) {
      return Optional.empty();
    }
    List<MatchResult> tasks = TASK.matcher(function.text()).results().toList();
    List<String> names = tasks.stream().map(task -> task.group(1)).toList();
    List<Variable> starts = new ArrayList<>();
    int[] scope = new int[names.size()];
    for (String name : names) {
      String own =
          node.find("aliases").flatMap(all -> all.find(name)).map(YamlNode::text).orElse(name);
      Symbol symbol = symbols.get(own);
      if (symbol == null || symbol.variable() < 0) {
        return Optional.empty();
      }
      scope[starts.size()] = symbol.variable();
      starts.add(new Variable(own, symbol.values().domain()));
    }
    Matcher capacity = CAPACITY.matcher(function.text());
    if (!capacity.find()
        || tasks.isEmpty()
        || Arrays.stream(scope).distinct().count() < scope.length) {
      return Optional.empty();
    }
    try {
      Cumulative resource =
          Declarations.cumulative(
              starts,
              tasks.stream().mapToLong(task -> Long.parseLong(task.group(2))).toArray(),
              tasks.stream().map(task -> new BigDecimal(task.group(3))).toList(),
              List.of(new BigDecimal(capacity.group(1))),
              false);
      return function.text().lines().toList().equals(lines(resource, names, objective))
          ? Optional.of(new Constraint(node.key(), scope, resource))
          : Optional.empty();
    } catch (InputException noResource) {
      // Starts that are not whole numbers, for one, are still good Python.
      return Optional.empty();
    }
  }
}
