package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;

/** What one file's Python may still spend, and what the interpreter notices as it goes. */
final class Budget {
  private static final int BYTES_PER_STEP = 16;

  private long stepsBefore;
  private long steps;
  private long bytes;
  private int calls;

  /** True while a source file is defining its names. */
  boolean loading;

  /** Set when something that a source file made is changed afterwards. */
  boolean sourceChanged;

  /** Set when the members of a set are taken in some order. */
  boolean setOrdered;

  boolean setsReversed;

  /** Starts on another tuple. */
  void restart() {
    stepsBefore += steps + 1;
    steps = 0;
    bytes = 0;
    calls = 0;
    Limits.PYTHON_FILE_STEPS.check(stepsBefore);
  }

  long spent() {
    return stepsBefore + steps;
  }

  void step(long count) {
    steps += Math.min(count, Integer.MAX_VALUE);
    Limits.PYTHON_STEPS.check(steps);
  }

  /** Counts memory before it is taken. None is given back until the next tuple. */
  void allocate(long size) {
    bytes += size;
    Limits.PYTHON_BYTES.check(bytes);
    step(size / BYTES_PER_STEP);
  }

  /** Allows for a string of this length. */
  void characters(long length) {
    Limits.PYTHON_ITEMS.check(length);
    allocate(2 * length + 40);
  }

  String text(CharSequence made) {
    characters(made.length());
    return made.toString();
  }

  /** Allows for the computing of an integer of about this many bits. */
  void bits(double bits) {
    Limits.PYTHON_BITS.check((long) bits);
    long words = (long) bits / Long.SIZE + 1;
    allocate(words * Long.BYTES + 56);
    step(words * words / 8);
  }

  void enter() {
    Limits.PYTHON_CALLS.check(++calls);
    step(8);
  }

  void leave() {
    calls--;
  }

  /** Records a change to a value, given whether a source file made it. */
  void changed(boolean ofSource) {
    sourceChanged |= ofSource && !loading;
  }
}
