package dev.tandem.cluster;

import dev.tandem.proto.v1.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Detects that no agent will ever act again. The nodes' states at one stamp are a consistent cut,
 * in which every message that was taken was also sent. So if all nodes were idle at one stamp, and
 * had taken as many messages as they had sent, none was on its way. No clock needs to be right.
 */
final class IdleNodes {
  private static final long BUSY = Long.MAX_VALUE;

  private final long[] since;
  private final long[] untaken;
  private final List<List<Integer>> rounds;

  IdleNodes(int nodes) {
    since = new long[nodes];
    untaken = new long[nodes];
    rounds = new ArrayList<>(Collections.nCopies(nodes, List.of()));
    Arrays.fill(since, BUSY);
  }

  void add(int node, Report report) {
    since[node] = report.hasIdle() ? report.getIdle().getSince() : BUSY;
    untaken[node] = report.getIdle().getUntaken();
    if (report.getIdle().getRoundsCount() > 0) {
      rounds.set(node, report.getIdle().getRoundsList());
    }
  }

  /** The stamp must be one that every node has reported up to. */
  boolean areSilentAt(long stamp) {
    return Arrays.stream(since).allMatch(first -> first <= stamp)
        && Arrays.stream(untaken).sum() == 0;
  }

  /** The last round that each agent began in this epoch. */
  IntStream rounds(List<Integer> nodesByVariable) {
    List<Iterator<Integer>> next = rounds.stream().map(List::iterator).toList();
    return nodesByVariable.stream().mapToInt(node -> next.get(node).next());
  }
}
