package dev.tandem.format.pydcop;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.apiguardian.api.API;

/** Reads pyDCOP's YAML, from one file or from several that make one problem. */
@API(status = INTERNAL)
public final class PydcopReader {
  private static final List<String> TYPES =
      List.of(
          "intention", "extensional", "sum", "runs", "no_overlap", "cumulative", "all_different");

  private final Sections sections;
  private final Objective objective;
  private final ProblemBuilder problem;
  private final StrayKeys strays = new StrayKeys();
  private final Map<String, DomainValues> domains = new LinkedHashMap<>();
  private final Map<String, Symbol> symbols = new LinkedHashMap<>();
  private final Map<TextFile, Intentions> intentions = new LinkedHashMap<>();

  /** Terms of sums, by true, are remembered apart from whole functions. */
  private final Map<Boolean, RepeatedFunctions> repeated = new HashMap<>();

  /** Raised last, as a constraint that has no meaning is the more useful thing to hear of. */
  private final List<InputException> badStarts = new ArrayList<>();

  private PydcopReader(List<TextFile> files, String fileName) {
    this.sections = new Sections(files);
    List.of("variables", "objective", "domains").forEach(sections::require);
    this.objective = objective(sections.single("objective").orElseThrow());
    List<YamlNode> names = sections.parts("name");
    this.problem =
        Problem.builder(names.isEmpty() ? fileName : names.get(names.size() - 1).text(), objective);
  }

  /** Reads a file; {@code name} is for a problem that has none of its own. */
  public static ProblemBuilder read(TextFile file, String name) {
    return read(List.of(file), name);
  }

  /** Reads several files as one problem. Each file keeps the notes on its own lines. */
  public static ProblemBuilder read(List<TextFile> files, String name) {
    PydcopReader reader = new PydcopReader(files, name);
    try {
      return reader.problem();
    } catch (InputException e) {
      throw reader.explainedByDates(e);
    }
  }

  private InputException explainedByDates(InputException e) {
    String message = String.valueOf(e.getMessage());
    return domains.values().stream()
        .flatMap(domain -> domain.date().stream())
        .findFirst()
        .filter(
            date ->
                message.matches(
                    "(?s).*\\b(str|text|datetime|timedelta|days?|month|year|\\w*weekday|toordinal)\\b.*"))
        .map(
            date ->
                new InputException(
                    "%s. Tandem keeps dates such as %s as text, which can be compared but not subtracted. To count days, use day numbers as the values"
                        .formatted(message, Spelling.brief(date)),
                    Objects.requireNonNullElse(e.getCause(), e)))
        .orElse(e);
  }

  private static Objective objective(YamlNode node) {
    return switch (node.text().toLowerCase(Locale.ROOT)) {
      case "min", "minimize", "minimise" -> Objective.MIN;
      case "max", "maximize", "maximise" -> Objective.MAX;
      default ->
          throw node.error("objective should be min or max, not " + Spelling.quote(node.text()));
    };
  }

  private ProblemBuilder problem() {
    sections.roots().forEach(strays::inFile);
    for (YamlNode node : sections.entries("domains")) {
      strays.inDomain(node);
      domains.put(node.key(), DomainValues.read(node));
    }
    List<YamlNode> variables = sections.entries("variables");
    readVariables(variables);
    sections.entries("external_variables").forEach(this::readExternal);
    for (YamlNode node : variables) {
      node.find("cost_function")
          .ifPresent(
              cost -> function("cost_" + node.key(), node, cost).ifPresent(own -> add(own, cost)));
    }
    List<YamlNode> constraints = sections.entries("constraints");
    for (YamlNode node : constraints) {
      try {
        constraint(node).ifPresent(constraint -> add(constraint, node));
      } catch (InputException e) {
        throw node.file().locate(node.line(), "constraint " + Spelling.brief(node.key()), e);
      }
    }
    // A misspelt name anywhere is reported before a failing tuple, which it may well explain.
    checkEvaluated();
    if (!badStarts.isEmpty()) {
      throw badStarts.get(0);
    }
    if (constraints.isEmpty() && strays.lostConstraints()) {
      sections.roots().get(0).file().note(0, "unconstrained", "the problem has no constraints");
    }
    sections
        .single("upper_bound")
        .map(node -> YamlCosts.value(node, Objective.MIN))
        .filter(bound -> !bound.forbidden())
        .ifPresent(bound -> problem.upperBound(bound.decimal()));
    return problem;
  }

  private void add(Constraint constraint, YamlNode node) {
    problem.constraint(constraint.at(node.file().name(), node.line()));
  }

  /** A refusal shows no notes, so the one that may explain it joins the message. */
  private void checkEvaluated() {
    try {
      intentions.values().forEach(Intentions::checkEvaluated);
    } catch (InputException e) {
      for (Map.Entry<String, DomainValues> domain : domains.entrySet()) {
        Optional<String> text = domain.getValue().textAmongNumbers();
        if (text.isPresent()) {
          throw new InputException(
              "%s. In domain %s, YAML reads %s as text and other values as numbers. Remove leading zeros, or put every value in quotes"
                  .formatted(
                      e.getMessage(), Spelling.brief(domain.getKey()), Spelling.brief(text.get())),
              Objects.requireNonNullElse(e.getCause(), e));
        }
      }
      throw e;
    }
  }

  private void readVariables(List<YamlNode> nodes) {
    Limits.VARIABLES.check(nodes.size());
    Set<String> names = new LinkedHashSet<>();
    nodes.forEach(node -> names.add(node.key()));
    Map<String, String> owners = Owners.read(sections, names, strays);
    for (YamlNode node : nodes) {
      String name = node.key();
      DomainValues values = domainOf(node);
      strays.inVariable(node);
      node.find("noise_level")
          .ifPresent(noise -> noise.note("noise", "noise_level is ignored: costs are exact"));
      OptionalInt initial = OptionalInt.empty();
      try {
        initial = values.initial(node, "variable " + Spelling.brief(name));
      } catch (InputException e) {
        if (badStarts.isEmpty()) {
          badStarts.add(e);
        }
      }
      problem.variable(
          new Variable(name, values.domain(), owners.getOrDefault(name, name), initial));
      symbols.put(name, new Symbol(values, symbols.size(), 0));
    }
  }

  private void readExternal(YamlNode node) {
    DomainValues values = domainOf(node);
    strays.inExternalVariable(node);
    node.get("initial_value");
    int fixed = values.initial(node, Spelling.brief(node.key())).orElseThrow();
    if (symbols.put(node.key(), new Symbol(values, -1, fixed)) != null) {
      throw node.error(Spelling.brief(node.key()) + " is both a variable and an external one");
    }
  }

  private DomainValues domainOf(YamlNode variable) {
    if (!variable.isMap() && !variable.isNull()) {
      throw variable.error(
          "variable %s should name its domain, as in {domain: d}, with the values of d under 'domains:'"
              .formatted(Spelling.brief(variable.key())));
    }
    YamlNode name = variable.get("domain");
    if (!name.isScalar()) {
      throw name.error(
          "variable %s has values in place of a domain's name. Put them under 'domains:', as in 'd: {values: [...]}', and write 'domain: d'"
              .formatted(Spelling.brief(variable.key())));
    }
    DomainValues values = domains.get(name.text());
    if (values == null) {
      throw name.error(
          "variable %s has the domain %s, which is not defined%s"
              .formatted(
                  Spelling.brief(variable.key()),
                  Spelling.brief(name.text()),
                  Spelling.hint(name.text(), domains.keySet())));
    }
    return values;
  }

  private Optional<Constraint> function(String name, YamlNode holder, YamlNode function) {
    return python(name, holder, function, false).stream().findFirst();
  }

  private List<Constraint> python(String name, YamlNode holder, YamlNode function, boolean term) {
    // pyDCOP looks for every source file from the folder of its first file.
    TextFile first = sections.roots().get(0).file();
    Intentions reader =
        intentions.computeIfAbsent(
            holder.file(), file -> new Intentions(file, first, objective, symbols));
    Optional<YamlNode> partial = holder.find("partial");
    if (partial.isPresent() && !partial.get().entries().isEmpty()) {
      partial
          .get()
          .note(
              "partial",
              "partial fixes variables of %s, as pyDCOP's documentation says. pyDCOP's loader ignores partial, so its costs may differ"
                  .formatted(Spelling.brief(holder.key())));
    }
    return partial.isPresent() || holder.has("aliases") || holder.has("source")
        ? reader.read(name, holder, function, term)
        : repeated
            .computeIfAbsent(term, unused -> new RepeatedFunctions(symbols))
            .read(name, function, () -> reader.read(name, holder, function, term));
  }

  private Optional<Constraint> constraint(YamlNode node) {
    if (!node.isMap()) {
      throw new InputException(
          "it should have a type and a function or a table, indented under its name, as in"
              + " {type: intention, function: x + y}");
    }
    if (!node.has("type") && (node.has("terms") || node.has("tasks"))) {
      throw new InputException(
          "it has no type. Add "
              + (node.has("terms") ? "type: sum" : "type: no_overlap or type: cumulative"));
    }
    String type =
        node.find("type")
            .map(YamlNode::text)
            .orElse(node.find("function").isPresent() ? "intention" : "extensional");
    return switch (type) {
      case "intention", "intentional", "intension", "intensional" -> {
        strays.inIntention(node);
        yield PlainResource.read(node, symbols, objective)
            .or(() -> function(node.key(), node, node.get("function")));
      }
      case "extensional", "extension", "extentional" -> {
        strays.inTable(node);
        yield Optional.of(new TableReader(node, objective, name -> symbol(node, name)).read());
      }
      case "sum" -> declared(node).sum(objective, term -> python(node.key(), node, term, true));
      case "runs" -> Optional.of(declared(node).runs());
      case "no_overlap" -> Optional.of(declared(node).noOverlap());
      case "cumulative" -> Optional.of(declared(node).cumulative());
      case "all_different" -> Optional.of(declared(node).allDifferent());
      default ->
          throw new InputException(
              "its type should be one of %s, not %s%s"
                  .formatted(
                      String.join(", ", TYPES), Spelling.quote(type), Spelling.hint(type, TYPES)));
    };
  }

  private DeclaredReader declared(YamlNode node) {
    return new DeclaredReader(node, name -> symbol(node, name));
  }

  private Symbol symbol(YamlNode constraint, YamlNode name) {
    Symbol symbol = symbols.get(name.text());
    if (symbol == null) {
      throw name.error(
          "constraint %s names %s, which is not a variable%s"
              .formatted(
                  Spelling.brief(constraint.key()),
                  Spelling.brief(name.text()),
                  name.text().matches("(?s).*[ ,].*")
                      ? ". Write several variables as a list, such as [x, y]"
                      : Spelling.hint(name.text(), symbols.keySet())));
    }
    return symbol;
  }
}
