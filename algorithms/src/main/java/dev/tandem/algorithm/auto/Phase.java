package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;

/** A step of the root's plan: one order, and what follows from the agents' reports on it. */
interface Phase {
  /** The phase that gives the next order: this one, or another if this one is not worth it now. */
  default Phase enter(Director director) {
    return this;
  }

  /** Called once, straight after {@link #enter}. */
  AutoOrder.Builder order(Director director);

  Phase next(Director director, PollReport report);

  /** Nobody may move until the root has committed the last winner, which an empty poll proves. */
  record AwaitCommit(Phase then) implements Phase {
    @Override
    public AutoOrder.Builder order(Director director) {
      return AutoOrder.newBuilder();
    }

    @Override
    public Phase next(Director director, PollReport report) {
      return then;
    }
  }

  /** Scores an assignment exactly. The poll adopts it if it is the best so far. */
  record Nominate(AutoOrder.Nominate nominee, Phase then) implements Phase {
    @Override
    public AutoOrder.Builder order(Director director) {
      return AutoOrder.newBuilder().setNominate(nominee);
    }

    @Override
    public Phase next(Director director, PollReport report) {
      return then;
    }
  }

  /** Stops at a proved optimum, and takes any other assignment to 2-opt. */
  record End() implements Phase {
    @Override
    public AutoOrder.Builder order(Director director) {
      AutoOrder.Builder order = AutoOrder.newBuilder();
      return director.isOptimal() ? order.setStop(true) : order.setFinish(true);
    }

    @Override
    public Phase next(Director director, PollReport report) {
      throw new IllegalStateException("a poll after the last order");
    }
  }
}
