package dev.tandem.cluster;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.placement.NodeName;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apiguardian.api.API;

/**
 * What the caller brings to a wall-clock run.
 *
 * @param requestedAtNanos when set-up began, by {@link System#nanoTime}
 * @param from a fresh point, or that of a checkpoint
 * @param pins where each pinned agent must be
 */
@API(status = INTERNAL)
public record RunControl(
    long requestedAtNanos,
    ResumePoint from,
    BooleanSupplier cancelled,
    List<RunObserver> observers,
    Timing timing,
    Map<String, NodeName> pins) {
  /** With no agent pinned. */
  public RunControl(
      long requestedAtNanos,
      ResumePoint from,
      BooleanSupplier cancelled,
      List<RunObserver> observers,
      Timing timing) {
    this(requestedAtNanos, from, cancelled, observers, timing, Map.of());
  }
}
