package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.Context;
import dev.tandem.proto.v1.AutoMessage;

/** An agent's part in carrying out one order. It ends by reporting to the poll. */
interface Task {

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

  default void receive(int slot, AutoMessage message) {
    throw new IllegalArgumentException("a message that no order asked for");
  }
}
