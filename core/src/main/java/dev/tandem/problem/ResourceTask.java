package dev.tandem.problem;

import static org.apiguardian.api.API.Status.EXPERIMENTAL;

import org.apiguardian.api.API;

/**
 * Takes its demand of a resource from its start up to, but not including, start plus duration.
 *
 * @param start the name of a variable whose values are whole numbers
 */
@API(status = EXPERIMENTAL)
public record ResourceTask(String start, long duration, double demand) {
  /** A task with a demand of 1. */
  public ResourceTask(String start, long duration) {
    this(start, duration, 1);
  }
}
