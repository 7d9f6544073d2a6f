package dev.tandem.format.python;

import dev.tandem.format.python.symbolic.Surroundings;
import dev.tandem.format.python.symbolic.Surroundings.Given;
import dev.tandem.format.python.syntax.FreeNames;
import dev.tandem.format.python.syntax.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The variables and constants that a function names, as the interpreter is given them. */
final class Inputs {
  private final Program program;
  private final Optional<Program> source;
  private final Map<String, Given> named = new LinkedHashMap<>();

  Inputs(Program program, Surroundings around) {
    this.program = program;
    this.source = around.source();
    for (String name : FreeNames.of(program).read()) {
      if (!name.equals("source") || source.isEmpty()) {
        around.find(name).ifPresent(given -> named.put(name, given));
      }
    }
  }

  /** The variables, in the order in which they are first named. */
  List<Given> variables() {
    return named.values().stream().filter(given -> !given.isConstant()).distinct().toList();
  }

  /** Each name's value for a tuple over a scope. A variable outside it has its first value. */
  Map<String, Object> values(int[] scope, int[] tuple) {
    Map<Integer, Integer> indices = new HashMap<>();
    for (int i = 0; i < scope.length; i++) {
      indices.put(scope[i], tuple[i]);
    }
    Map<String, Object> values = new HashMap<>();
    named.forEach(
        (name, given) ->
            values.put(
                name, given.domain().value(indices.getOrDefault(given.variable(), given.fixed()))));
    source.ifPresent(file -> values.put("source", file));
    return values;
  }

  /** Equal for two functions that differ only in which variables of the same domains they name. */
  List<Object> shape() {
    List<Given> variables = variables();
    List<String> words = program.words();
    List<Object> shape = new ArrayList<>();
    Map<String, List<Object>> roles = new HashMap<>();
    named.forEach(
        (name, given) ->
            roles.put(
                name,
                List.of(given.domain(), variables.indexOf(given), given.fixed(), roles.size())));
    shape.add(Set.copyOf(roles.values()));
    // An f-string holds names inside its one word.
    boolean literal = words.stream().anyMatch(word -> word.matches("(?is)(f|fr|rf)['\"].*"));
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      List<Object> role = roles.get(word);
      if (role != null) {
        shape.add(role);
      }
      // A name that is also an attribute, a keyword argument or a function cannot be exchanged.
      if (role == null
          || literal
          || words.get(i - 1).equals(".")
          || Set.of("=", "(").contains(words.get(i + 1))) {
        shape.add(word);
      }
    }
    if (literal) {
      shape.add(roles);
    }
    return shape;
  }
}
