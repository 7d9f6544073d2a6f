package dev.tandem.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.ortools.Loader;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Cost;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a solver found. Its cost is computed from the problem, and not taken from the solver.
 *
 * @param values empty if it gave no assignment
 * @param provedAfter the seconds after which it had proved the optimum, if it did
 */
record SolverAnswer(
    Optional<int[]> values, Optional<BigDecimal> bound, OptionalDouble provedAfter) {
  static SolverAnswer ofAuto(Scratch scratch, Path file, Problem problem, Duration time, int seed)
      throws IOException, InterruptedException {
    JsonNode result =
        ServerProcess.solve(
            scratch,
            List.of(ServerProcess.launcher(), "solve", file.toString(), "--algorithm=auto"),
            "--timeout=" + time.toMillis() + "ms",
            "--seed=" + seed);
    Path saved = Files.writeString(scratch.file("answer.json"), result.toString());
    int[] values =
        ProblemFiles.startFrom(problem, saved).variables().stream()
            .mapToInt(variable -> variable.initial().orElseThrow())
            .toArray();
    Cost cost = problem.cost(values);
    if (cost.value().doubleValue() != result.path("cost").asDouble()
        || cost.violations() != result.path("violations").asLong()) {
      throw new IllegalStateException(file + ": auto misstates an answer whose cost is " + cost);
    }
    return new SolverAnswer(
        Optional.of(values),
        Optional.of(result.path("bound")).filter(JsonNode::isNumber).map(JsonNode::decimalValue),
        result.path("optimality").asText().equals("optimal")
            ? OptionalDouble.of(result.path("end_time").asDouble() / 1000)
            : OptionalDouble.empty());
  }

  static SolverAnswer ofCpSat(Problem problem, Duration time, int seed, int workers) {
    Loader.loadNativeLibraries();
    SatModel sat = new SatModel(problem);
    CpSolver solver = new CpSolver();
    solver
        .getParameters()
        .setMaxTimeInSeconds((double) time.toMillis() / 1000)
        .setRandomSeed(seed)
        .setNumWorkers(workers);
    CpSolverStatus status = solver.solve(sat.model);
    if (status == CpSolverStatus.MODEL_INVALID) {
      throw new IllegalStateException(problem.name() + ": " + solver.getSolutionInfo());
    }
    boolean optimal = status == CpSolverStatus.OPTIMAL;
    if (!optimal && status != CpSolverStatus.FEASIBLE) {
      return new SolverAnswer(Optional.empty(), Optional.empty(), OptionalDouble.empty());
    }
    int[] values = sat.assignment(solver);
    long bound = Math.round(solver.bestObjectiveBound());
    long score = problem.score(values);
    // Short of the optimum a slack may be larger than it need be, so the true score may be lower.
    if (problem.cost(values).violations() > 0
        || score > Math.round(solver.objectiveValue())
        || score < bound) {
      throw new IllegalStateException(
          "%s: CP-SAT's model gives %s to an answer whose cost is %s"
              .formatted(problem.name(), solver.objectiveValue(), problem.cost(values)));
    }
    return new SolverAnswer(
        Optional.of(values),
        Optional.of(sat.cost(bound)),
        optimal ? OptionalDouble.of(solver.wallTime()) : OptionalDouble.empty());
  }
}
