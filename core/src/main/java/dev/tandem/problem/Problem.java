package dev.tandem.problem;

import static org.apiguardian.api.API.Status.STABLE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** An immutable DCOP. An assignment is an array of value indices, one for each variable. */
@API(status = STABLE)
public final class Problem {
  private final String name;
  private final List<Variable> variables;
  private final Map<String, Integer> indices;
  private final List<Constraint> constraints;
  private final Scoring scoring;
  private final WrittenCosts written;
  private final @Nullable BigDecimal upperBound;
  private final List<String> notes;
  private final String startFile;

  Problem(
      String name,
      List<Variable> variables,
      Map<String, Integer> indices,
      List<Constraint> constraints,
      Scoring scoring,
      WrittenCosts written,
      @Nullable BigDecimal upperBound,
      List<String> notes,
      String startFile) {
    this.startFile = startFile;
    this.name = name;
    this.variables = variables;
    this.indices = indices;
    this.constraints = constraints;
    this.scoring = scoring;
    this.written = written;
    this.upperBound = upperBound;
    this.notes = notes;
  }

  public static ProblemBuilder builder(String name, Objective objective) {
    return new ProblemBuilder(name, objective);
  }

  public String name() {
    return name;
  }

  public Objective objective() {
    return scoring.objective();
  }

  public List<Variable> variables() {
    return variables;
  }

  /** Returns the index of a variable, or -1. */
  public int indexOf(String variable) {
    return indices.getOrDefault(variable, -1);
  }

  public List<Constraint> constraints() {
    return constraints;
  }

  public Scoring scoring() {
    return scoring;
  }

  @API(status = API.Status.INTERNAL)
  public WrittenCosts written() {
    return written;
  }

  /** The total at or above which the file calls an assignment unacceptable. Results flag it. */
  public Optional<BigDecimal> upperBound() {
    return Optional.ofNullable(upperBound);
  }

  /** What the reader ignored or found doubtful, for the user to see. */
  public List<String> notes() {
    return notes;
  }

  /** The same problem with other starting values, by index; -1 leaves a variable as it is. */
  @API(status = API.Status.INTERNAL)
  public Problem startingFrom(int[] values, String file, List<String> moreNotes) {
    List<Variable> started = new ArrayList<>(variables);
    for (int id = 0; id < values.length; id++) {
      Variable old = started.get(id);
      if (values[id] >= 0) {
        started.set(
            id, new Variable(old.name(), old.domain(), old.owner(), OptionalInt.of(values[id])));
      }
    }
    List<String> allNotes = Stream.concat(notes.stream(), moreNotes.stream()).toList();
    return new Problem(
        name,
        List.copyOf(started),
        indices,
        constraints,
        scoring,
        written,
        upperBound,
        allNotes,
        file);
  }

  /** The file that {@link #startingFrom} took its values from; empty if there is none. */
  @API(status = API.Status.INTERNAL)
  public String startFile() {
    return startFile;
  }

  /** The score of an assignment, summed plainly over every constraint. */
  public long score(int[] assignment) {
    long score = 0;
    for (Constraint constraint : constraints) {
      score += scoring.score(constraint.function(), constraint.cost(assignment));
    }
    return score;
  }

  /** What an assignment costs, with any decimals that its score has no room for. */
  public Cost cost(int[] assignment) {
    return written.searchedPlaces().isEmpty()
        ? scoring.cost(score(assignment))
        : WrittenCosts.sum(written.constraints(), assignment);
  }
}
