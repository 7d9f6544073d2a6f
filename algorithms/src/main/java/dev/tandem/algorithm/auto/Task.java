package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.Context;
import dev.tandem.proto.v1.AutoMessage;

/** An agent's part in carrying out one order. It ends by reporting to the poll. */
interface Task {
  /** Before the first order, and for orders that need no messages. */
  Task NONE = of(() -> {});

  /** What a task can do. */
  interface Host {
    Context<AutoMessage> context();

    /** Goes on to the next step, as every neighbour will. */
    void nextStep();

    /** A message of the current step. */
    AutoMessage.Builder stamp();

    /** Ends the task. */
    void report(PollReport report);

    /** The same, with this agent's value in an assignment and its share of that one's score. */
    void propose(int value, long share, PollReport report);
  }

  void start();

  void receive(int slot, AutoMessage message);

  /** A task that needs nothing from the neighbours. */
  static Task of(Runnable work) {
    return of(
        work,
        (slot, message) -> {
          throw new IllegalArgumentException("a message that no order asked for");
        });
  }

  /** Takes a neighbour's message. */
  interface Listener {
    void hear(int slot, AutoMessage message);
  }

  static Task of(Runnable start, Listener listener) {
    return new Task() {
      @Override
      public void start() {
        start.run();
      }

      @Override
      public void receive(int slot, AutoMessage message) {
        listener.hear(slot, message);
      }
    };
  }
}
