package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.toolkit.annealing.Sweeps;

/** Sweeps of the bound in colour order, after which the agent reports its share of it. */
record BoundSweeps(Task.Host host, int degree, DualBound bound, Sweeps sweeps, long cells)
    implements Task {
  @Override
  public void start() {
    proceed();
  }

  @Override
  public void receive(int slot, AutoMessage message) {
    bound.hear(slot, message.getDual());
    sweeps.hear();
    proceed();
  }

  private void proceed() {
    if (sweeps.isMyTurn()) {
      host.context().charge(cells);
      bound.takeTurn(sweeps.isLast());
      for (int slot = 0; slot < degree; slot++) {
        host.context().send(slot, host.stamp().setDual(bound.messageTo(slot)).build());
      }
      sweeps.endTurn();
    }
    if (sweeps.isOver()) {
      host.report(new BoundPhase.Report(bound.share()).encode());
    }
  }
}
