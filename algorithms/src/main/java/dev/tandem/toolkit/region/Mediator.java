package dev.tandem.toolkit.region;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Context;
import dev.tandem.groupsearch.GroupMove;
import dev.tandem.groupsearch.GroupSearch;
import dev.tandem.groupsearch.Subproblem;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Report;
import dev.tandem.wire.RepeatedFields;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Chooses the best group of one agent's region, and its values, from the members' reports. */
@API(status = INTERNAL)
public final class Mediator {
  /** Under a millisecond: an agent must not block, and a search can be long. */
  private static final long LOOKUPS_PER_SLICE = 200_000;

  private final int id;
  private final Subproblem subproblem;
  private final GroupSearch search;
  private final Context<?> context;

  Mediator(int id, Subproblem subproblem, int k, Context<?> context) {
    this.id = id;
    this.subproblem = subproblem;
    this.search = new GroupSearch(subproblem, k);
    this.context = context;
  }

  /** Starts a search of the whole region, given a message with a report from each of its agents. */
  public void beginSearch(Collection<RegionMessage> reports) {
    reports.forEach(this::note);
    search.begin(id, unused -> true);
  }

  /** Searches for a short while, and returns whether the search is over. */
  public boolean resumeSearch() {
    boolean over = search.resume(LOOKUPS_PER_SLICE);
    context.charge(search.takeOperations());
    return over;
  }

  /** What the search that has just ended found; null if no group can improve. */
  public @Nullable GroupMove found() {
    return search.best();
  }

  /**
   * The best move of a connected part of a group, or null. It is exact if the group's neighbours
   * have stood still since the members made these reports. Ends any search.
   */
  public @Nullable GroupMove solve(List<RegionMessage> reports) {
    reports.forEach(this::note);
    Set<Integer> members = reports.stream().map(RegionMessage::getFrom).collect(Collectors.toSet());
    GroupMove best = null;
    for (int root : members.stream().sorted().toList()) {
      search.begin(root, agent -> agent > root && members.contains(agent));
      search.resume(Long.MAX_VALUE);
      GroupMove move = search.best();
      if (move != null && (best == null || move.gain() > best.gain())) {
        best = move;
      }
    }
    context.charge(search.takeOperations());
    return best;
  }

  private void note(RegionMessage message) {
    Report report = message.getReport();
    subproblem.setValue(message.getFrom(), report.getValue());
    subproblem.setScores(
        message.getFrom(), RepeatedFields.longs(report.getScoresCount(), report::getScores));
    for (int i = 0; i < report.getOthersCount(); i++) {
      subproblem.setValue(report.getOthers(i), report.getOtherValues(i));
    }
  }
}
