package dev.tandem.toolkit.region;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.groupsearch.GroupSearch;
import org.apiguardian.api.API;

/**
 * Which groups a mediator may move: the connected ones that hold it and have at most k agents, all
 * within t hops of it.
 */
@API(status = INTERNAL)
public record Region(int k, int t) {
  public static final Parameter SIZE =
      Parameter.integer(
          "k",
          "the most agents in a group; the work grows exponentially with it",
          3,
          1,
          GroupSearch.MOST_AGENTS);
  public static final Parameter DISTANCE =
      new Parameter(
          "t",
          "auto",
          "the most hops from a mediator to a member. auto is k/2, rounded down: with less, some"
              + " groups have no mediator, and the run goes on to its limit",
          "auto or a whole number from 1 to 9",
          text -> text.matches("auto|[1-9]"));

  public static Region of(Parameters parameters) {
    int k = parameters.integer(SIZE);
    int t = parameters.text(DISTANCE).equals("auto") ? k / 2 : parameters.integer(DISTANCE);
    return new Region(k, Math.max(1, Math.min(t, k - 1)));
  }

  /**
   * A connected group of k agents has a member within k/2 hops of all the others. A smaller t does
   * reach a (2t+1)-opt assignment, but may move on from one, so a run must not stop there.
   */
  public Guarantee guarantee() {
    return new Guarantee(true, t >= k / 2 ? k : 0);
  }
}
