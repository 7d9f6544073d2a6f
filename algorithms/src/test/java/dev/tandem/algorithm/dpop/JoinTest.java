package dev.tandem.algorithm.dpop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.dpop.Addend.Evaluated;
import dev.tandem.algorithm.dpop.Addend.Flat;
import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.oracle.Guarantees;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Tabulation;
import dev.tandem.proto.v1.DpopLetter.Piece;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JoinTest {
  /** Variable 0 is the agent's, and variable p + 1 is at place p of the separator. */
  private static Problem bucket(SplittableRandom random, int[] domains) {
    ProblemBuilder builder =
        Problem.builder("bucket", random.nextBoolean() ? Objective.MIN : Objective.MAX);
    for (int i = 0; i < domains.length; i++) {
      builder.variable("v" + i, Domain.range(0, domains[i] - 1));
    }
    long spread = random.nextBoolean() ? 3 : 1L << 54;
    for (int count = random.nextInt(7); count > 0; count--) {
      double share = random.nextDouble();
      List<Integer> members = new ArrayList<>(List.of(0));
      IntStream.range(1, domains.length)
          .filter(v -> random.nextDouble() < share)
          .forEach(members::add);
      Collections.shuffle(members, new Random(random.nextLong()));
      int[] scope = members.stream().mapToInt(v -> v).toArray();
      int[] sizes = Arrays.stream(scope).map(v -> domains[v]).toArray();
      long[] costs = random.longs(Footprint.cellsFrom(sizes, 0), -spread, spread).toArray();
      builder.constraint(new Constraint("c" + count, scope, new DenseTable(sizes, 0, costs)));
    }
    return builder.build();
  }

  @Test
  void equalsAPlainJoinInRunsOfAnyLength() {
    Guarantees.forSeeds(
        1000,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          int[] domains = random.ints(1 + random.nextInt(7), 2, 6).toArray();
          int[] sizes = Arrays.copyOfRange(domains, 1, domains.length);
          Problem problem = bucket(random, domains);
          LocalProblem local = Kernels.split(problem).get(0);
          List<Flat> tables = new ArrayList<>();
          List<Addend> constraints = new ArrayList<>();
          for (Constraint constraint : problem.constraints()) {
            Evaluated addend = Evaluated.of(constraint, local, variable -> variable - 1);
            switch (random.nextInt(5)) {
              case 0 -> constraints.add(addend);
              case 1, 2 -> constraints.add(addend.tabulate(sizes));
              default -> tables.add(addend.tabulate(sizes));
            }
          }
          Join join = new Join(sizes, domains[0], tables, constraints, 1L << random.nextInt(11));
          long[] least = new long[(int) Footprint.cellsFrom(sizes, 0)];
          int[] best = new int[least.length];
          int[] values = new int[sizes.length];
          for (int from = 0, to; from < least.length; from = to) {
            to = Math.min(least.length, from + 1 + random.nextInt(1 << random.nextInt(10)));
            join.run(values, least, best, from, to);
          }

          long[] plainLeast = new long[least.length];
          int[] plainBest = new int[least.length];
          Arrays.fill(plainLeast, Long.MAX_VALUE);
          int[] assignment = new int[domains.length];
          int index = 0;
          do {
            int cell = index++ % least.length;
            if (problem.score(assignment) < plainLeast[cell]) {
              plainLeast[cell] = problem.score(assignment);
              plainBest[cell] = assignment[0];
            }
          } while (Tabulation.advance(assignment, domains));
          assertThat(least).isEqualTo(plainLeast);
          assertThat(best).isEqualTo(plainBest);
        });
  }

  @Test
  void aPieceKeepsItsScoresInTheFewestBytes() {
    for (int bits = 0; bits <= 62; bits++) {
      long[] scores =
          new SplittableRandom(bits).longs(50, 0, 1L << bits).map(s -> s - 77).toArray();
      scores[0] = -77;
      scores[1] = (1L << bits) - 78;
      Piece piece = Pieces.pack(scores, 40, 5);
      long[] slice = new long[45];
      Pieces.unpack(piece, slice);
      assertThat(Arrays.copyOfRange(slice, 5, 45)).isEqualTo(Arrays.copyOf(scores, 40));
      assertThat(piece.getOffsets().size()).isEqualTo(40 * ((bits + 7) / 8));
    }
  }
}
