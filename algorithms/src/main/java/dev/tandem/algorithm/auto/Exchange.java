package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoMessage;
import java.util.function.Consumer;

/** Steps in each of which an agent speaks to all its neighbours, and then hears from them all. */
final class Exchange implements Task {
  /** Takes a neighbour's message. */
  interface Listener {
    void hear(int slot, AutoMessage message);
  }

  private final Host host;
  private final int degree;
  private final Consumer<AutoMessage.Builder> speak;
  private final Listener listener;
  private final Runnable afterStep;
  private final Runnable atEnd;
  private int stepsLeft;
  private int unheard;

  Exchange(
      Host host,
      int degree,
      int steps,
      Consumer<AutoMessage.Builder> speak,
      Listener listener,
      Runnable afterStep,
      Runnable atEnd) {
    this.host = host;
    this.degree = degree;
    this.stepsLeft = steps;
    this.speak = speak;
    this.listener = listener;
    this.afterStep = afterStep;
    this.atEnd = atEnd;
  }

  @Override
  public void start() {
    unheard = degree;
    AutoMessage.Builder message = host.stamp();
    speak.accept(message);
    host.context().broadcast(message.build());
  }

  @Override
  public void receive(int slot, AutoMessage message) {
    listener.hear(slot, message);
    if (--unheard > 0) {
      return;
    }
    afterStep.run();
    if (--stepsLeft == 0) {
      atEnd.run();
    } else {
      host.nextStep();
      start();
    }
  }
}
