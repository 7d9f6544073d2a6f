package dev.tandem.algorithm;

/** The whole run of an agent with no neighbours, whatever its algorithm. */
public final class Loner {
  private Loner() {}

  /** Takes the best value in one round, and finishes. */
  public static void solve(Context<?> context, int value, int bestValue) {
    if (context.beginRound(1)) {
      if (bestValue != value) {
        context.commit(bestValue);
      }
      context.finish();
    }
  }
}
