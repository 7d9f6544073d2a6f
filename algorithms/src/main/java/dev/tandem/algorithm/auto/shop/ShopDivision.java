package dev.tandem.algorithm.auto.shop;

import dev.tandem.local.Brief;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Variable;
import dev.tandem.proto.v1.AutoBrief;
import dev.tandem.proto.v1.ShopBrief;
import dev.tandem.proto.v1.ShopBrief.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Divides a shop among its owners, and gives each machine to one of the owners that use it. */
final class ShopDivision {
  private record Party(int component, String owner) {}

  private final Shop shop;
  private final int count;
  private final List<ShopBrief.Builder> briefs = new ArrayList<>();
  private final List<Set<Integer>> neighbors = new ArrayList<>();

  /** For each task, the agent that plans it, and its place among that agent's tasks. */
  private final int[] planners;

  private final int[] places;

  /** For each agent, the seats of the machines that it keeps so far. */
  private final int[] seats;

  private ShopDivision(Shop shop) {
    this.shop = shop;
    this.count = shop.tasks().size();
    this.planners = new int[count];
    this.places = new int[count];
    this.seats = new int[count];
    for (int id = 0; id < count; id++) {
      briefs.add(ShopBrief.newBuilder());
      neighbors.add(new TreeSet<>());
    }
  }

  static List<Brief> briefs(Shop shop, List<Variable> variables) {
    ShopDivision division = new ShopDivision(shop);
    division.giveTasks(variables);
    shop.precedences().forEach(division::givePrecedence);
    shop.machines().forEach(division::giveMachine);
    return IntStream.range(0, division.count).mapToObj(division::brief).toList();
  }

  private Brief brief(int id) {
    return new Brief(
        neighbors.get(id).stream().mapToInt(Integer::intValue).toArray(),
        AutoBrief.newBuilder().setShop(briefs.get(id)).build().toByteString());
  }

  /** The first variable of a component directs it, and that of an owner there plans for it. */
  private void giveTasks(List<Variable> variables) {
    int[] components = components();
    int[] chains = chains();
    boolean unowned = variables.stream().allMatch(v -> v.owner().equals(v.name()));
    Map<Party, Integer> parties = new HashMap<>();
    for (int id = 0; id < count; id++) {
      int director = root(components, id);
      Party party = new Party(director, variables.get(unowned ? root(chains, id) : id).owner());
      parties.putIfAbsent(party, id);
      int planner = parties.getOrDefault(party, id);
      planners[id] = planner;
      places[id] = briefs.get(planner).getTasksCount();
      briefs.get(planner).addTasks(shop.tasks().get(id));
      briefs.get(id).setPlanner(planner);
      link(id, id == planner ? director : planner);
      ShopBrief.Builder directing = briefs.get(director);
      directing.setAllTasks(directing.getAllTasks() + 1);
      if (OwnedTasks.isCosted(shop.tasks().get(id))) {
        directing.setCostedTasks(directing.getCostedTasks() + 1);
      }
      if (id == planner && id != director) {
        directing.addDirected(id);
      }
    }
    parties.forEach(
        (party, planner) -> {
          ShopBrief.Builder directing = briefs.get(party.component());
          briefs
              .get(planner)
              .setDirector(party.component())
              .setPlanners(directing.getDirectedCount() + 1)
              .setCostedTasks(directing.getCostedTasks());
        });
  }

  private int[] components() {
    int[] parents = IntStream.range(0, count).toArray();
    shop.precedences().forEach(arc -> join(parents, arc.before(), arc.after()));
    for (Constraint machine : shop.machines()) {
      for (int position = 1; position < machine.arity(); position++) {
        join(parents, machine.variable(0), machine.variable(position));
      }
    }
    return parents;
  }

  /** The jobs of a problem that names no owners: tasks that follow each other with no fork. */
  private int[] chains() {
    int[] successors = new int[count];
    int[] predecessors = new int[count];
    for (Precedence arc : shop.precedences()) {
      successors[arc.before()]++;
      predecessors[arc.after()]++;
    }
    int[] parents = IntStream.range(0, count).toArray();
    shop.precedences().stream()
        .filter(arc -> successors[arc.before()] == 1 && predecessors[arc.after()] == 1)
        .forEach(arc -> join(parents, arc.before(), arc.after()));
    return parents;
  }

  private static void join(int[] parents, int one, int other) {
    int a = root(parents, one);
    int b = root(parents, other);
    parents[Math.max(a, b)] = Math.min(a, b);
  }

  private static int root(int[] parents, int member) {
    int at = member;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  private void givePrecedence(Precedence arc) {
    int early = planners[arc.before()];
    int late = planners[arc.after()];
    int latePort = briefs.get(late).getLinksCount() + (early == late ? 1 : 0);
    int earlyPort = addLink(arc.before(), Kind.SUCCESSOR, late, latePort, arc.lag());
    addLink(arc.after(), Kind.PREDECESSOR, early, earlyPort, arc.lag());
  }

  /** A task that takes no time gets no seat, since it overlaps nothing. */
  private void giveMachine(Constraint machine) {
    List<Integer> positions =
        IntStream.range(0, machine.arity())
            .filter(position -> Shop.duration(machine, position) > 0)
            .boxed()
            .sorted(Comparator.comparingInt(position -> shop.ranks()[machine.variable(position)]))
            .toList();
    if (positions.size() < 2) {
      return;
    }
    int keeper =
        positions.stream()
            .map(position -> planners[machine.variable(position)])
            .min(Comparator.comparingInt(agent -> seats[agent]))
            .orElseThrow();
    ShopBrief.Machine.Builder kept = ShopBrief.Machine.newBuilder();
    for (int position : positions) {
      int task = machine.variable(position);
      kept.addSeatsBuilder()
          .setAgent(planners[task])
          .setPort(addLink(task, Kind.MACHINE, keeper, seats[keeper]++, 0))
          .setDuration(Shop.duration(machine, position));
    }
    briefs.get(keeper).addMachines(kept);
  }

  /** Returns the new link's number. */
  private int addLink(int task, Kind kind, int agent, int port, long lag) {
    ShopBrief.Builder brief = briefs.get(planners[task]);
    brief.addLinks(
        ShopBrief.Link.newBuilder()
            .setTask(places[task])
            .setKind(kind)
            .setAgent(agent)
            .setPort(port)
            .setLag(lag));
    link(planners[task], agent);
    return brief.getLinksCount() - 1;
  }

  private void link(int one, int other) {
    if (one != other) {
      neighbors.get(one).add(other);
      neighbors.get(other).add(one);
    }
  }
}
