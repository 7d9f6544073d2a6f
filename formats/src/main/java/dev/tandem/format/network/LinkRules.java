package dev.tandem.format.network;

import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.ScheduledChange;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What a network file says of links, by the names that it uses for their ends. */
record LinkRules(
    LinkConditions fallback,
    Map<Direction, LinkConditions> rules,
    List<Scheduled> schedules,
    boolean fifo) {
  record Scheduled(List<Direction> directions, ScheduledChange change) {}

  LinkRules(LinkConditions fallback) {
    this(fallback, Map.of(), List.of(), false);
  }

  /**
   * Each setting from the most specific rule that gives it, with no fallback.
   *
   * @param senders the names of one agent, the most specific first
   */
  LinkConditions between(List<String> senders, List<String> receivers) {
    LinkConditions found = LinkConditions.NONE;
    for (String sender : senders) {
      for (String receiver : receivers) {
        LinkConditions rule = rules.get(new Direction(sender, receiver));
        found = rule == null ? found : found.over(rule);
      }
    }
    return found;
  }

  List<ScheduledChange> scheduleBetween(List<String> senders, List<String> receivers) {
    Predicate<Direction> covers =
        direction ->
            direction.equals(Direction.ALL)
                || (senders.contains(direction.from()) && receivers.contains(direction.to()));
    return schedules.stream()
        .filter(each -> each.directions().stream().anyMatch(covers))
        .map(Scheduled::change)
        .toList();
  }
}
