package dev.tandem.format.pydcop;

import dev.tandem.format.python.PythonPrinter;
import dev.tandem.format.yaml.Scalars;
import dev.tandem.problem.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * What a constraint's variables are called in the Python that is written for it.
 *
 * @param aliases the line that defines the names that are not the variables' own, if there are any
 */
record PythonNames(List<String> names, List<String> aliases) {
  static PythonNames of(List<Variable> scope) {
    List<String> names = new ArrayList<>();
    StringJoiner aliases = new StringJoiner(", ", "aliases: {", "}").setEmptyValue("");
    for (Variable variable : scope) {
      if (PythonPrinter.canName(variable.name())) {
        names.add(variable.name());
      } else {
        String alias = "_v" + names.size();
        names.add(alias);
        aliases.add(alias + ": " + Scalars.write(variable.name()));
      }
    }
    return new PythonNames(names, aliases.length() == 0 ? List.of() : List.of(aliases.toString()));
  }

  /** The lines of a constraint with this function. */
  List<String> intention(List<String> body) {
    List<String> lines = new ArrayList<>(List.of("type: intention"));
    lines.addAll(aliases);
    lines.add("function: |");
    body.forEach(line -> lines.add("  " + line));
    return lines;
  }
}
