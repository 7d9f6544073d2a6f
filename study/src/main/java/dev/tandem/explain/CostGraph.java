package dev.tandem.explain;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * The constraint graph, small enough to draw, with the cost of each part.
 *
 * @param scale what the parts' numbers measure
 */
@API(status = INTERNAL)
public record CostGraph(List<Vertex> vertices, List<Link> links, String scale, String caption) {
  /**
   * How a part of the graph fares.
   *
   * @param text says so in words
   * @param loss higher is worse; NaN if it stands for no constraint
   */
  public record Mark(String text, double loss, boolean broken) {}

  /** A variable or a group of them, or if it has no label, a constraint of three or more. */
  public record Vertex(String label, Mark mark) {}

  /** Joins two vertices, by their places in the list. */
  public record Link(int from, int to, Mark mark) {}
}
