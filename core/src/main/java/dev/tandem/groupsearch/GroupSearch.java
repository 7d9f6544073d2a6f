package dev.tandem.groupsearch;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.local.Preemption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best move of up to k connected agents around a root, by branch and bound in each group.
 * Only moves that change every member are tried: any other is the move of a smaller group, or of
 * separate groups, whose gains add up. The first of equal moves wins. For one thread.
 */
@API(status = INTERNAL)
public final class GroupSearch {
  /** The largest k that is searched or checked. */
  public static final int MOST_AGENTS = 10;

  /** Keeps the sum of the charges within a long. */
  private static final long MOST_OPERATIONS_PER_GROUP = 1L << 30;

  private static final long LOOKUPS_PER_POINT = 10_000;

  private final Subproblem subproblem;
  private final ConnectedGroups groups;
  private final int[] members;
  private final int[] values;

  // The rest describes the current group, by place.

  private final int[] current;

  /** The member's scores, less the constraints that it shares with other members. */
  private final long[][] apart;

  /** The shared constraints of which this is the last member. */
  private final List<List<SharedConstraint>> closing = new ArrayList<>();

  /** The least that those constraints and all later places can score. */
  private final long[] leastAfter;

  private long before;
  private long bestGain;
  private @Nullable GroupMove best;
  private long work;
  private long workAtNextPoint;
  private long operations;

  public GroupSearch(Subproblem subproblem, int k) {
    this.subproblem = subproblem;
    this.groups = new ConnectedGroups(subproblem, k);
    this.members = groups.members;
    this.values = subproblem.values;
    this.current = new int[k];
    this.apart = new long[k][0];
    this.leastAfter = new long[k];
    for (int place = 0; place < k; place++) {
      closing.add(new ArrayList<>());
    }
  }

  /**
   * Starts on the groups of the root and allowed agents. The subproblem must then stay as it is.
   */
  public void begin(int root, IntPredicate allowed) {
    groups.begin(subproblem.vertexOf(root), allowed);
    best = null;
    bestGain = 0;
  }

  /** Goes on for about {@code effort} look-ups, and returns whether every group has been tried. */
  public boolean resume(long effort) {
    for (long start = work; work - start < effort; ) {
      if (!groups.next()) {
        return true;
      }
      tryGroup();
      passPointIfDue();
    }
    return false;
  }

  private void passPointIfDue() {
    if (work >= workAtNextPoint) {
      workAtNextPoint = work + LOOKUPS_PER_POINT;
      Preemption.point();
    }
  }

  /** The best move so far, or null if none improves. */
  public @Nullable GroupMove best() {
    return best;
  }

  /** About how many look-ups this object has ever made. */
  public long work() {
    return work;
  }

  /** The logic operations since the last call: one for each joint value of each group. */
  public long takeOperations() {
    long taken = operations;
    operations = 0;
    return taken;
  }

  private void tryGroup() {
    long jointValues = 1;
    before = 0;
    for (int place = 0; place < groups.size; place++) {
      long[] scores = subproblem.scores[members[place]];
      if (apart[place].length < scores.length) {
        apart[place] = new long[scores.length];
      }
      System.arraycopy(scores, 0, apart[place], 0, scores.length);
      current[place] = values[members[place]];
      closing.get(place).clear();
      jointValues = Math.min(MOST_OPERATIONS_PER_GROUP, jointValues * scores.length);
      work += scores.length;
    }
    operations += jointValues;
    for (int place = 1; place < groups.size; place++) {
      separatePairs(place);
      separateWide(place);
    }
    long least = 0;
    for (int place = groups.size - 1; place >= 0; place--) {
      List<SharedConstraint> terms = closing.get(place);
      for (int i = 0; i < terms.size(); i++) {
        least += terms.get(i).least;
      }
      leastAfter[place] = least;
      least += leastApart(place);
      before += apart[place][current[place]];
    }
    if (before - least > bestGain) {
      branch(0, 0);
    }
  }

  /** Sets apart the binary constraints between a member and the earlier ones. */
  private void separatePairs(int place) {
    int vertex = members[place];
    int[] ends = subproblem.otherEnds[vertex];
    for (int earlier = 0; earlier < place; earlier++) {
      int other = members[earlier];
      int at = Arrays.binarySearch(ends, other);
      while (at > 0 && ends[at - 1] == other) {
        at--;
      }
      for (; at >= 0 && at < ends.length && ends[at] == other; at++) {
        SharedConstraint term = subproblem.pairs[vertex][at];
        subtract(term, earlier);
        subtract(term, place);
        close(term, place);
      }
    }
  }

  /** Sets apart the wider constraints that a member shares with earlier ones and no later one. */
  private void separateWide(int place) {
    for (SharedConstraint term : subproblem.wide[members[place]]) {
      int places = 0;
      for (int vertex : term.scope) {
        for (int other = 0; other < groups.size; other++) {
          places |= members[other] == vertex ? 1 << other : 0;
        }
      }
      work += term.scope.length;
      if (places >> place == 1 && places != 1 << place) {
        for (; places != 0; places &= places - 1) {
          subtract(term, Integer.numberOfTrailingZeros(places));
        }
        close(term, place);
      }
    }
  }

  private void subtract(SharedConstraint term, int place) {
    term.subtractRow(members[place], values, apart[place], sizeAt(place));
    work += (long) sizeAt(place) * (term.scope.length - 1);
  }

  private void close(SharedConstraint term, int place) {
    closing.get(place).add(term);
    before += term.score(values);
  }

  private long leastApart(int place) {
    long[] row = apart[place];
    long least = Long.MAX_VALUE;
    for (int x = sizeAt(place) - 1; x >= 0; x--) {
      least = x == current[place] ? least : Math.min(least, row[x]);
    }
    return least;
  }

  private void branch(int place, long sum) {
    if (place == groups.size) {
      keep(before - sum);
      return;
    }
    int vertex = members[place];
    int size = sizeAt(place);
    List<SharedConstraint> terms = closing.get(place);
    work += size;
    passPointIfDue();
    for (int x = 0; x < size; x++) {
      long score = sum + apart[place][x];
      long bound = score + leastAfter[place];
      if (x == current[place] || before - bound <= bestGain) {
        continue;
      }
      values[vertex] = x;
      for (int i = 0; i < terms.size(); i++) {
        SharedConstraint term = terms.get(i);
        long termScore = term.score(values);
        score += termScore;
        bound += termScore - term.least;
        work += term.scope.length;
      }
      if (before - bound > bestGain) {
        branch(place + 1, score);
      }
    }
    values[vertex] = current[place];
  }

  private void keep(long gain) {
    int[] agents = new int[groups.size];
    int[] chosen = new int[groups.size];
    Arrays.setAll(agents, place -> subproblem.agents[members[place]]);
    Arrays.setAll(chosen, place -> values[members[place]]);
    bestGain = gain;
    best = new GroupMove(agents, chosen, gain);
  }

  private int sizeAt(int place) {
    return subproblem.scores[members[place]].length;
  }
}
