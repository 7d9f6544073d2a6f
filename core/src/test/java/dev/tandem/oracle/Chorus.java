package dev.tandem.oracle;

import com.google.protobuf.ByteString;
import com.google.protobuf.Int32Value;
import com.google.protobuf.Parser;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.Brief;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Sum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A briefed algorithm whose agents are linked as a binary tree. In each round all take their next
 * value, as one joint move, until they hold their last. The root prices constraint 0 at the value.
 */
public final class Chorus implements Algorithm<Int32Value> {
  public static final String NAME = "chorus";

  /**
   * Variables start at 0, and each unit by which their sum misses {@code wanted} costs 1. So a cost
   * tells whether a move was whole.
   */
  public static Problem problem(int variables, int last, long wanted) {
    ProblemBuilder builder = Problem.builder("choir", Objective.MIN);
    int[] all = IntStream.range(0, variables).toArray();
    for (int id : all) {
      builder.variable("v" + id, Domain.range(0, last)).initial("v" + id, 0);
    }
    DenseTable itself =
        new DenseTable(new int[] {last + 1}, 0, LongStream.rangeClosed(0, last).toArray());
    Sum sum =
        new Sum(
            Arrays.stream(all).map(id -> last + 1).toArray(),
            Arrays.stream(all).mapToObj(id -> new Sum.Term(new int[] {id}, itself)).toList(),
            0,
            new Sum.Limit(wanted, 1, 0),
            new Sum.Limit(wanted, 1, 0),
            0);
    return builder.constraint(new Constraint("volume", all, sum)).build();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String summary() {
    return "raises all values together";
  }

  @Override
  public Guarantee guarantee(Parameters parameters) {
    return new Guarantee(false, 2);
  }

  @Override
  public List<Brief> briefs(Problem problem, Parameters parameters) {
    int count = problem.variables().size();
    return IntStream.range(0, count)
        .mapToObj(
            id ->
                new Brief(
                    IntStream.of(Math.floorDiv(id - 1, 2), 2 * id + 1, 2 * id + 2)
                        .filter(other -> other >= 0 && other < count)
                        .toArray(),
                    ByteString.copyFromUtf8(Integer.toString(count))))
        .toList();
  }

  @Override
  public Parser<Int32Value> parser() {
    return Int32Value.parser();
  }

  @Override
  public Agent<Int32Value> newAgent(
      LocalProblem local, int value, Parameters parameters, Context<Int32Value> context) {
    int shares = Integer.parseInt(local.brief().orElseThrow().content().toStringUtf8());
    int firstChild = local.id() == 0 ? 0 : 1;
    return new Agent<>() {
      private int held = value;
      private int moves;
      private int awaited;

      @Override
      public void start() {
        if (held == local.size() - 1) {
          context.finish();
        } else if (local.id() == 0) {
          rise();
        }
      }

      @Override
      public void receive(int slot, Int32Value message) {
        if (slot < firstChild) {
          rise();
        } else {
          awaited--;
          answerIfReady();
        }
      }

      private void rise() {
        context.beginRound(++moves);
        context.commitShare(moves, shares, new int[] {local.id()}, new int[] {++held});
        if (local.id() == 0) {
          context.describePrices(0, new double[] {held});
        }
        if (held == local.size() - 1) {
          context.finish();
        }
        awaited = local.degree() - firstChild;
        for (int slot = firstChild; slot < local.degree(); slot++) {
          context.send(slot, Int32Value.of(held));
        }
        answerIfReady();
      }

      private void answerIfReady() {
        if (awaited == 0 && held < local.size() - 1) {
          if (local.id() == 0) {
            rise();
          } else {
            context.send(0, Int32Value.of(held));
          }
        }
      }
    };
  }
}
