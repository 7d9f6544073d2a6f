package dev.tandem.optimality;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** Checks, again and again, that no small group can improve a changing assignment. */
@API(status = INTERNAL)
public interface Check {
  void changed(int agent);

  /** Each change since the last call must have been announced with {@link #changed}. */
  boolean holds(int component, int[] assignment);

  /** After {@link #holds} was false: whether that is final, and not just "not shown yet". */
  default boolean isRefuted(int component) {
    return true;
  }
}
