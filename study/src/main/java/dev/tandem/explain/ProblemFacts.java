package dev.tandem.explain;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tandem.disk.Json;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.io.IOException;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * What was read, in numbers that an author can check against the file.
 *
 * @param hard the constraints that can forbid a tuple, whatever their other tuples cost
 * @param widestScope the most variables in one constraint
 * @param mostShared the most constraints that one variable shares with others
 * @param unconstrained the variables that are in no constraint
 */
@API(status = INTERNAL)
public record ProblemFacts(
    int variables,
    long agents,
    int smallestDomain,
    int largestDomain,
    int constraints,
    long hard,
    int widestScope,
    long components,
    int largestComponent,
    int mostShared,
    List<String> unconstrained) {
  public static ProblemFacts of(Problem problem) {
    List<Variable> variables = problem.variables();
    IntSummaryStatistics domains =
        variables.stream().mapToInt(variable -> variable.domain().size()).summaryStatistics();
    boolean[] used = new boolean[variables.size()];
    for (Constraint constraint : problem.constraints()) {
      for (int i = 0; i < constraint.arity(); i++) {
        used[constraint.variable(i)] = true;
      }
    }
    Incidence graph = new Incidence(problem);
    IntSummaryStatistics components = graph.components();
    return new ProblemFacts(
        variables.size(),
        variables.stream().map(Variable::owner).distinct().count(),
        domains.getMin(),
        domains.getMax(),
        problem.constraints().size(),
        hardConstraints(problem),
        problem.constraints().stream().mapToInt(Constraint::arity).max().orElse(0),
        components.getCount(),
        components.getMax(),
        IntStream.range(0, used.length).map(graph::degree).max().orElse(0),
        IntStream.range(0, used.length)
            .filter(id -> !used[id])
            .mapToObj(id -> variables.get(id).name())
            .toList());
  }

  private static long hardConstraints(Problem problem) {
    return problem.constraints().stream().filter(c -> c.function().bounds().hard()).count();
  }

  /** A problem's size on one line. */
  public static String size(Problem problem) {
    int all = problem.constraints().size();
    long hard = hardConstraints(problem);
    return String.format(
        Locale.ROOT,
        "%,d variables, %,d constraint%s: %,d hard, %,d soft",
        problem.variables().size(),
        all,
        all == 1 ? "" : "s",
        hard,
        all - hard);
  }

  /** The shape of the constraint graph, on one line. */
  public String graph() {
    return String.format(
        Locale.ROOT,
        "%s; a variable shares at most %,d constraint%s",
        components == 1
            ? "connected"
            : String.format(
                Locale.ROOT,
                "%,d separate parts, the largest of %,d variable%s",
                components,
                largestComponent,
                largestComponent == 1 ? "" : "s"),
        mostShared,
        mostShared == 1 ? "" : "s");
  }

  public void writeTo(JsonGenerator json) throws IOException {
    json.writeNumberField("variables", variables);
    json.writeNumberField("agents", agents);
    json.writeNumberField("smallest_domain", smallestDomain);
    json.writeNumberField("largest_domain", largestDomain);
    json.writeNumberField("constraints", constraints);
    json.writeNumberField("hard_constraints", hard);
    json.writeNumberField("widest_scope", widestScope);
    json.writeNumberField("components", components);
    json.writeNumberField("largest_component", largestComponent);
    Json.writeStrings(json, "unconstrained", unconstrained);
  }
}
