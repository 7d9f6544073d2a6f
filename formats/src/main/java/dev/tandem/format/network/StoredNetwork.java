package dev.tandem.format.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.delay.Delay;
import dev.tandem.delay.Impairments;
import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.Network;
import dev.tandem.delay.ScheduledChange;
import dev.tandem.delay.Span;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** A run's network as a network file that names no other file, in maps, lists and scalars. */
@API(status = INTERNAL)
public final class StoredNetwork {
  private StoredNetwork() {}

  /** The network must have been placed for the problem. */
  public static Map<String, Object> of(Network network, Problem problem, boolean fifo) {
    Map<String, Object> file = new LinkedHashMap<>();
    file.put("format", NetworkFile.FORMAT);
    LinkConditions usual = network.impairments().defaults();
    file.put(
        "default",
        settings(usual.withDelay(network.delays().stream().findFirst().orElse(Delay.NONE))));
    file.put("fifo", fifo);
    LinkRules rules;
    if (network.withoutOverrides() instanceof RuledNetwork ruled) {
      rules = ruled.rules();
      Map<String, List<String>> groups = new TreeMap<>();
      Map<String, List<String>> regions = new LinkedHashMap<>();
      ruled.regionNames().forEach(name -> regions.put(name, new ArrayList<>()));
      for (String agent : problem.variables().stream().map(Variable::owner).distinct().toList()) {
        for (String name : ruled.groupsOf(agent).stream().distinct().toList()) {
          (regions.containsKey(name) ? regions : groups)
              .computeIfAbsent(name, unused -> new ArrayList<>())
              .add(agent);
        }
      }
      if (!groups.isEmpty()) {
        file.put("groups", groups);
      }
      if (!regions.isEmpty()) {
        file.put("regions", Map.of("agents", regions));
      }
    } else {
      rules = linkByLink(network, problem);
    }
    List<Object> links = new ArrayList<>();
    rules.rules().forEach((direction, rule) -> links.add(entry(List.of(direction), rule)));
    if (!links.isEmpty()) {
      file.put("links", links);
    }
    if (!rules.schedules().isEmpty()) {
      file.put("schedules", rules.schedules().stream().map(StoredNetwork::schedule).toList());
    }
    return file;
  }

  /** A program's own network can only be asked about each link. */
  private static LinkRules linkByLink(Network network, Problem problem) {
    Impairments impairments = network.impairments();
    if (network.delays().size() <= 1
        && impairments.rules().isEmpty()
        && impairments.changes().isEmpty()) {
      return new LinkRules(LinkConditions.NONE);
    }
    Map<Direction, LinkConditions> rules = new LinkedHashMap<>();
    List<LinkRules.Scheduled> schedules = new ArrayList<>();
    for (Direction link : linksOf(problem)) {
      rules.put(
          link,
          impairments
              .ruleOf()
              .apply(link.from(), link.to())
              .withDelay(network.between(link.from(), link.to())));
      impairments
          .scheduleOf()
          .apply(link.from(), link.to())
          .forEach(change -> schedules.add(new LinkRules.Scheduled(List.of(link), change)));
    }
    return new LinkRules(LinkConditions.NONE, rules, schedules, false);
  }

  private static Set<Direction> linksOf(Problem problem) {
    Set<Direction> links = new LinkedHashSet<>();
    for (Constraint constraint : problem.constraints()) {
      Set<String> owners = new LinkedHashSet<>();
      for (int i = 0; i < constraint.arity(); i++) {
        owners.add(problem.variables().get(constraint.variable(i)).owner());
      }
      owners.forEach(from -> owners.forEach(to -> links.add(new Direction(from, to))));
    }
    links.removeIf(link -> link.from().equals(link.to()));
    return links;
  }

  private static Map<String, Object> schedule(LinkRules.Scheduled scheduled) {
    ScheduledChange change = scheduled.change();
    Map<String, Object> entry = entry(scheduled.directions(), change.conditions());
    entry.put("start", new Span(change.start(), change.timed()).toString());
    if (change.end() != ScheduledChange.NEVER) {
      entry.put("end", new Span(change.end(), change.timed()).toString());
    }
    return entry;
  }

  private static Map<String, Object> entry(List<Direction> directions, LinkConditions conditions) {
    Map<String, Object> entry = new LinkedHashMap<>();
    Direction first = directions.get(0);
    if (directions.size() > 1) {
      entry.put("between", List.of(first.from(), first.to()));
    } else if (!first.equals(Direction.ALL)) {
      entry.put("from", first.from());
      entry.put("to", first.to());
    }
    entry.putAll(settings(conditions));
    return entry;
  }

  private static Map<String, Object> settings(LinkConditions conditions) {
    Map<String, Object> settings = new LinkedHashMap<>();
    conditions.delay().ifPresent(delay -> settings.put("delay", delay(delay)));
    conditions.loss().ifPresent(loss -> settings.put("loss", loss.toString()));
    conditions.onLoss().ifPresent(policy -> settings.put("on-loss", policy.toString()));
    conditions.bandwidth().ifPresent(rate -> settings.put("bandwidth", rate.toString()));
    return settings;
  }

  private static Object delay(Delay delay) {
    if (delay instanceof Delay.Replay trace) {
      return samples(trace.samples(), trace.timed(), trace.shifted() ? "shifted" : "recorded");
    }
    return delay instanceof Delay.Empirical measured
        ? samples(measured.samples(), measured.timed(), "random")
        : delay.toString();
  }

  private static Map<String, Object> samples(List<Long> ticks, boolean timed, String order) {
    Map<String, Object> delay = new LinkedHashMap<>();
    if (timed) {
      delay.put("unit", "ns");
    }
    delay.put("order", order);
    delay.put("samples", ticks);
    return delay;
  }
}
