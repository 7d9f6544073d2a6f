package dev.tandem.generate;

import static org.apiguardian.api.API.Status.STABLE;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apiguardian.api.API;

/**
 * How to draw a random problem. What is left empty takes the paper's value for the family.
 *
 * @param density the share of pairs that are linked, on average
 * @param degree the mean number of neighbours, instead of a density; a scale-free newcomer brings
 *     half as many links
 * @param domain the number of values of each variable
 * @param costs what a table's cell, or a clash of colours, may cost
 * @param people how many attend the meetings; nine for each two meetings if empty
 * @param travel how many slots it may take to get from one meeting to another
 */
@API(status = STABLE)
public record Recipe(
    Family family,
    int agents,
    OptionalDouble density,
    OptionalDouble degree,
    OptionalInt domain,
    Optional<Range> costs,
    OptionalInt people,
    Optional<Range> travel) {
  private static final int MOST_VALUES = 4_000;
  private static final int BYTES_PER_EDGE = 250;
  private static final Range USUAL_TRAVEL = new Range(6, 10);

  /** Throws {@link InputException} if no problem fits the recipe. */
  public Recipe {
    require(
        agents >= 1 && agents <= Limits.VARIABLES.most(),
        "agents must be from 1 to " + Limits.VARIABLES.most() + ", not " + agents);
    boolean meetings = family == Family.MEETINGS;
    require(
        (density.isEmpty() && degree.isEmpty()) || (!meetings && family != Family.LATTICE),
        family
            + " takes no density or degree: its links follow from the "
            + (meetings ? "people" : "grid"));
    require(
        !meetings || costs.isEmpty(),
        "meetings takes no costs: a clash costs the people who are overbooked");
    require(
        meetings || (people.isEmpty() && travel.isEmpty()),
        "only meetings takes people and travel, and " + family + " does not");
    require(!meetings || agents >= 2, "meetings needs at least 2 agents, one for each meeting");
    int attending = people.orElse(1);
    require(
        attending >= 1 && attending <= Limits.CONSTRAINTS.most(),
        "people must be from 1 to " + Limits.CONSTRAINTS.most() + ", not " + attending);
    Range slots = travel.orElse(USUAL_TRAVEL);
    require(slots.low() >= 1, "travel must be at least 1 slot, not " + slots);
    require(density.isEmpty() || degree.isEmpty(), "give a density or a degree, not both");
    double share = density.orElse(0);
    require(share >= 0 && share <= 1, "density must be from 0 to 1, not " + share);
    double mean = degree.orElse(0);
    require(
        mean >= 0 && mean <= agents - 1,
        "degree must be from 0 to " + (agents - 1) + " with " + agents + " agents, not " + mean);
    int values = domain.orElse(1);
    require(
        values >= 1 && values <= MOST_VALUES,
        "domain must be from 1 to " + MOST_VALUES + ", not " + values);
  }

  /** With the family's own costs, people and travel times. */
  public Recipe(
      Family family,
      int agents,
      OptionalDouble density,
      OptionalDouble degree,
      OptionalInt domain) {
    this(
        family,
        agents,
        density,
        degree,
        domain,
        Optional.empty(),
        OptionalInt.empty(),
        Optional.empty());
  }

  /** The paper's recipe for a family. */
  public Recipe(Family family, int agents) {
    this(family, agents, OptionalDouble.empty(), OptionalDouble.empty(), OptionalInt.empty());
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(otherwise);
    }
  }

  /** The same problem for a seed on every machine, with variables {@code v0} and up. */
  public Problem generate(long seed) {
    int size = domainSize();
    checkFits(size);
    UniformRandomProvider random = new SplitMix64(seed);
    ProblemBuilder problem =
        Problem.builder(family + "-" + agents + "-seed-" + seed, Objective.MIN);
    Domain values = Domain.range(0, size - 1);
    for (int i = 0; i < agents; i++) {
      problem.variable("v" + i, values);
    }
    int[] sizes = {size, size};

    Graphs.Edges edges = (low, high) -> link(problem, low, high, table(sizes, random));
    switch (family) {
      case UNIFORM, COLORING, WEIGHTED_COLORING ->
          Graphs.uniform(
              agents, Math.min(1, meanDegree() / Math.max(1, agents - 1)), random, edges);
      case SCALE_FREE -> Graphs.scaleFree(agents, meanDegree() / 2, random, edges);
      case LATTICE -> Graphs.lattice(agents, edges);
      case MEETINGS -> {
        Range slots = travel.orElse(USUAL_TRAVEL);
        Graphs.attendance(
            agents,
            attendees(),
            random,
            (low, high, shared) ->
                link(problem, low, high, Tables.overbooking(sizes, shared, slots.draw(random))));
      }
    }
    return problem.build();
  }

  private static void link(ProblemBuilder problem, int low, int high, CostFunction table) {
    problem.constraint(new Constraint("c" + low + "_" + high, new int[] {low, high}, table));
  }

  private CostFunction table(int[] sizes, UniformRandomProvider random) {
    Range range = costRange();
    if (family == Family.WEIGHTED_COLORING) {
      int weight = range.draw(random);
      return Tables.clashes(sizes, () -> weight);
    }
    // Each colour's clash draws its own cost, as in the simulator of LAMDLS-2's authors.
    return family == Family.COLORING
        ? Tables.clashes(sizes, () -> range.draw(random))
        : Tables.uniform(sizes, range, random);
  }

  /** A recipe for the same problems, with the family's own values spelled out. */
  @API(status = API.Status.INTERNAL)
  public Recipe withDefaults() {
    boolean meetings = family == Family.MEETINGS;
    boolean open = density.isEmpty() && degree.isEmpty() && !meetings && family != Family.LATTICE;
    boolean scaleFree = family == Family.SCALE_FREE;
    return new Recipe(
        family,
        agents,
        open && !scaleFree ? OptionalDouble.of(usualDensity()) : density,
        open && scaleFree && meanDegree() < agents ? OptionalDouble.of(meanDegree()) : degree,
        OptionalInt.of(domainSize()),
        meetings ? costs : Optional.of(costRange()),
        meetings ? OptionalInt.of(attendees()) : people,
        meetings ? Optional.of(travel.orElse(USUAL_TRAVEL)) : travel);
  }

  private int domainSize() {
    return domain.orElse(isColoring() ? 3 : family == Family.MEETINGS ? 20 : 10);
  }

  private Range costRange() {
    int least = family == Family.COLORING ? 10 : family == Family.LATTICE ? 0 : 1;
    return costs.orElse(new Range(least, 100));
  }

  private double usualDensity() {
    return isColoring() ? 0.05 : 0.2;
  }

  private boolean isColoring() {
    return family == Family.COLORING || family == Family.WEIGHTED_COLORING;
  }

  private int attendees() {
    return people.orElse(agents * 9 / 2);
  }

  /** An upper bound, where the family takes no density. */
  private double meanDegree() {
    if (family == Family.LATTICE || family == Family.MEETINGS) {
      return Math.min(agents - 1, family == Family.LATTICE ? 4 : 2.0 * attendees() / agents);
    }
    if (degree.isPresent() || (density.isEmpty() && family == Family.SCALE_FREE)) {
      return degree.orElse(6);
    }
    return density.orElse(usualDensity()) * (agents - 1);
  }

  private void checkFits(int size) {
    double edges = agents * meanDegree() / 2;
    double megabytes = edges * (BYTES_PER_EDGE + (double) size * size * Long.BYTES) / (1 << 20);
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    require(
        edges <= Limits.CONSTRAINTS.most() && megabytes < heap * 0.7,
        String.format(
            Locale.ROOT,
            "about %,.0f constraints would take %,.0f MB; the limits are %,d and Java's %,d MB."
                + " Ask for fewer agents, or a lower %s",
            edges,
            megabytes,
            Limits.CONSTRAINTS.most(),
            heap,
            switch (family) {
              case LATTICE -> "domain";
              case MEETINGS -> "domain or number of people";
              default -> "degree, density or domain";
            }));
  }
}
