package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.structure.Structure;
import dev.tandem.proto.v1.AutoMessage;

/** Sweeps of the bound in colour order, after which the agent reports its share of it. */
final class BoundSweeps implements Task {
  private final Host host;
  private final DualBound bound;
  private final int degree;
  private final int earlier;
  private final long cells;
  private int sweepsLeft;
  private int unheard;

  BoundSweeps(Host host, Structure facts, DualBound bound, int sweeps, int earlier) {
    this.host = host;
    this.bound = bound;
    this.degree = facts.local().degree();
    this.earlier = earlier;
    this.cells = DualBound.cells(facts);
    this.sweepsLeft = sweeps;
    this.unheard = earlier;
  }

  @Override
  public void start() {
    proceed();
  }

  @Override
  public void receive(int slot, AutoMessage message) {
    bound.hear(slot, message.getDual());
    unheard--;
    proceed();
  }

  private void proceed() {
    if (unheard == 0 && sweepsLeft > 0) {
      boolean last = --sweepsLeft == 0;
      host.context().charge(cells);
      bound.takeTurn(last);
      for (int slot = 0; slot < degree; slot++) {
        host.context().send(slot, host.stamp().setDual(bound.messageTo(slot)).build());
      }
      unheard = degree - (last ? earlier : 0);
    }
    if (unheard == 0) {
      host.report(new BoundPhase.Report(bound.share()).encode());
    }
  }
}
