package dev.tandem.problem;

import static org.apiguardian.api.API.Status.EXPERIMENTAL;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The terms and limits of one {@link ProblemBuilder#sum}. */
@API(status = EXPERIMENTAL)
public final class SumBuilder {
  private final ProblemBuilder problem;
  private final String name;
  private final Objective objective;
  private final SumTerms load = new SumTerms();
  private @Nullable SumLimit atLeast;
  private @Nullable SumLimit atMost;

  SumBuilder(ProblemBuilder problem, String name, Objective objective) {
    this.problem = problem;
    this.name = name;
    this.objective = objective;
  }

  /** Adds the value of each variable. */
  public SumBuilder add(Collection<String> variables) {
    variables.forEach(variable -> add(1, variable));
    return this;
  }

  /** Adds a multiple of a variable's value. True counts as 1, and false as 0. */
  public SumBuilder add(double weight, String variable) {
    return add(
        List.of(variable),
        values ->
            weight
                * (values.get(variable) instanceof Boolean flag
                    ? (flag ? 1 : 0)
                    : values.number(variable)));
  }

  /** Adds a term of a few variables. The lambda is called now, for each combination of values. */
  public SumBuilder add(List<String> variables, ToDoubleFunction<Values> term) {
    if (Set.copyOf(variables).size() < variables.size()) {
      throw new InputException("a term names a variable twice: " + variables);
    }
    load.add(problem.tabulate(name, variables, term));
    return this;
  }

  /** Adds 1 for each of the variables that has the value. */
  public SumBuilder count(Collection<String> variables, Object value) {
    problem.checkTaken(variables, List.of(value));
    for (String variable : variables) {
      Domain domain = problem.domainOf(variable);
      int index = domain.indexOf(value);
      add(List.of(variable), values -> domain.indexOf(values.get(variable)) == index ? 1 : 0);
    }
    return this;
  }

  /** A hard lower limit. */
  public SumBuilder atLeast(double limit) {
    atLeast = SumLimit.hard(Decimals.of(limit));
    return this;
  }

  /** A lower limit, where each unit below it costs {@code under}, or when maximising loses it. */
  public SumBuilder atLeast(double limit, double under) {
    atLeast = SumLimit.soft(Decimals.of(limit), Decimals.of(under), objective);
    return this;
  }

  /** A hard upper limit. */
  public SumBuilder atMost(double limit) {
    atMost = SumLimit.hard(Decimals.of(limit));
    return this;
  }

  /** An upper limit, where each unit above it costs {@code over}, or when maximising loses it. */
  public SumBuilder atMost(double limit, double over) {
    atMost = SumLimit.soft(Decimals.of(limit), Decimals.of(over), objective);
    return this;
  }

  Constraint build() {
    if (atLeast == null && atMost == null) {
      throw new InputException("it has no limit. Call atLeast or atMost");
    }
    return load.within(name, atLeast, atMost);
  }
}
