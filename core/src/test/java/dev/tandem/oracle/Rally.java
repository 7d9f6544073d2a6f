package dev.tandem.oracle;

import com.google.protobuf.Int32Value;
import com.google.protobuf.Parser;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;

/**
 * An algorithm for two neighbours, whose clocks and counts can be worked out by hand. Agent 0 sends
 * hop 1, and each hop is answered by the next. A receiver charges 7 operations. The receiver of the
 * last hop moves to the value 1.
 */
public record Rally(int hops) implements Algorithm<Int32Value> {
  public static final int OPERATIONS_PER_HOP = 7;

  @Override
  public String name() {
    return "rally";
  }

  @Override
  public String summary() {
    return "passes one message to and fro";
  }

  @Override
  public Guarantee guarantee(Parameters parameters) {
    return new Guarantee(false, 0);
  }

  @Override
  public Parser<Int32Value> parser() {
    return Int32Value.parser();
  }

  @Override
  public Agent<Int32Value> newAgent(
      LocalProblem local, int value, Parameters parameters, Context<Int32Value> context) {
    return new Agent<>() {
      @Override
      public void start() {
        context.beginRound(1);
        if (local.id() == 0) {
          pass(1);
        }
      }

      @Override
      public void receive(int slot, Int32Value hop) {
        context.charge(OPERATIONS_PER_HOP);
        if (hop.getValue() < hops) {
          pass(hop.getValue() + 1);
        } else {
          context.commit(1);
          context.finish();
        }
      }

      private void pass(int hop) {
        context.broadcast(Int32Value.of(hop));
        if (hop == hops) {
          context.finish();
        }
      }
    };
  }
}
