package dev.tandem.algorithm.auto;

import com.google.protobuf.ByteString;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.Replicas;
import dev.tandem.local.View;
import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.proto.v1.AutoOrder;
import dev.tandem.proto.v1.Membership;
import dev.tandem.proto.v1.ReplicaSweep;
import dev.tandem.proto.v1.SearchStage;
import dev.tandem.toolkit.annealing.Sweeps;
import dev.tandem.toolkit.coloring.GreedyOpening;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns orders into an agent's tasks, and keeps what one task leaves for the next. */
final class Tasks {

  private final LocalProblem local;
  private final GreedyOpening opening;
  private final Task.Host host;
  private final Replicas scorer;
  private @Nullable Structure facts;
  private @Nullable ArcConsistency consistency;
  private @Nullable TiedGroup group;
  private @Nullable Function<SearchStage, ReplicaSearch> newSearch;
  private @Nullable ReplicaSearch search;
  private @Nullable DualBound bound;

  /** Whether this agent has a change that its neighbours have not heard. */
  private boolean hasNews;

  Tasks(LocalProblem local, GreedyOpening opening, Task.Host host) {
    this.local = local;
    this.opening = opening;
    this.host = host;
    this.scorer = new Replicas(local, 1);
  }

  Task of(AutoOrder order, long random) {
    return switch (order.getTaskCase()) {
      case SURVEY -> this::survey;
      case PRUNE -> prune(order.getPrune());
      case MERGE -> merge(order.getMerge(), order.getTiePenalty());
      case PREPARE -> prepare(order.getPrepare());
      case SEARCH -> search(order.getSearch(), random);
      case NOMINATE -> nominate(order.getNominate());
      case RAISE -> raise(order.getRaise());
      default -> () -> host.report(PollReport.EMPTY);
    };
  }

  private Structure facts() {
    if (facts == null) {
      facts = Structure.forInference(local);
    }
    return facts;
  }

  private void survey() {
    View view = opening.view();
    for (int slot = 0; slot < local.degree(); slot++) {
      scorer.setNeighborValue(slot, 0, view.neighborValue(slot));
    }

    host.context().charge(DualBound.cells(facts()));
    host.propose(view.value(), scorer.share(0, view.value()), Survey.of(facts()).encode());
  }

  private Task prune(int steps) {
    if (consistency == null) {
      consistency = new ArcConsistency(facts());
      hasNews = consistency.revise();
    }
    ArcConsistency domains = consistency;
    return propagate(
        steps,
        message -> message.setDomain(ByteString.copyFrom(domains.domain().toByteArray())),
        (slot, message) -> domains.hear(slot, BitSet.valueOf(message.getDomain().toByteArray())),
        domains::revise,
        () -> {
          int left = domains.domain().cardinality();
          host.report(
              new PrunePhase.Report(hasNews ? 1 : 0, left == 0 ? 1 : 0, local.size() - left)
                  .encode());
        });
  }

  /** Steps in which only an agent with news says anything. {@code revise} says if it has more. */
  private Task propagate(
      int steps,
      Consumer<AutoMessage.Builder> speak,
      Exchange.Listener listener,
      BooleanSupplier revise,
      Runnable atEnd) {
    return new Exchange(
        host,
        local.degree(),
        steps,
        message -> {
          if (hasNews) {
            speak.accept(message);
          }
        },
        (slot, message) -> {
          if (message.getBodyCase() != AutoMessage.BodyCase.BODY_NOT_SET) {
            listener.hear(slot, message);
          }
        },
        () -> {
          host.context().charge(local.loneOperations());
          hasNews = revise.getAsBoolean();
        },
        atEnd);
  }

  private int[] domain(boolean pruned) {
    return pruned
        ? Objects.requireNonNull(consistency).domain().stream().toArray()
        : IntStream.range(0, local.size()).toArray();
  }

  private Task merge(int steps, long tiePenalty) {
    if (group == null) {
      group = new TiedGroup(facts(), opening.coloring().color(), domain(true), tiePenalty);
      hasNews = group.takesPart();
    }
    TiedGroup ties = group;
    return propagate(
        steps,
        message -> message.setMembership(ties.membership()),
        (slot, message) -> ties.hear(slot, message.getMembership()),
        ties::join,
        () -> {
          boolean leads = ties.membership().getLeader() == local.id();
          host.report(
              new MergePhase.Report(hasNews ? 1 : 0, leads ? 0 : 1, ties.leastPenalty())
                  .encode(tiePenalty > 0));
        });
  }

  private Task prepare(AutoOrder.Prepare setup) {
    Membership own =
        setup.getMerged()
            ? Objects.requireNonNull(group).membership()
            : TiedGroup.alone(local, opening.coloring().color(), domain(setup.getPruned()));
    Membership[] others = new Membership[local.degree()];
    return once(
        message -> message.setMembership(own),
        (slot, message) -> others[slot] = message.getMembership(),
        () -> {
          Structure structure = facts().forSearch(setup.getCeiling());
          Neighborhood around = new Neighborhood(local, own, List.of(others));
          search = null;
          newSearch = first -> new ReplicaSearch(structure, around, setup, first, new SweepLink());
          host.report(CostStatistics.Report.of(structure, around, setup.getCeiling()).encode());
        });
  }

  private Task once(
      Consumer<AutoMessage.Builder> speak, Exchange.Listener listener, Runnable atEnd) {
    return new Exchange(host, local.degree(), 1, speak, listener, () -> {}, atEnd);
  }

  private Task search(SearchStage stage, long random) {
    if (search == null) {
      search = Objects.requireNonNull(newSearch).apply(stage);
    }
    return new SearchTask(host, search, stage, random);
  }

  private Task nominate(AutoOrder.Nominate nominee) {
    int value =
        nominee.getGuesses()
            ? Objects.requireNonNull(bound).guessedValue()
            : Objects.requireNonNull(search).valueAfter(nominee.getSweep(), nominee.getReplica());
    return once(
        message -> message.setNominee(value),
        (slot, message) -> scorer.setNeighborValue(slot, 0, message.getNominee()),
        () -> {
          host.context().charge(local.degree());
          host.propose(value, scorer.share(0, value), PollReport.EMPTY);
        });
  }

  private Task raise(AutoOrder.Raise order) {
    if (bound == null) {
      IntFunction<int[]> domains =
          order.getPruned()
              ? Objects.requireNonNull(consistency)::domainOf
              : slot -> IntStream.range(0, local.neighborSize(slot)).toArray();
      bound =
          new DualBound(facts(), domain(order.getPruned()), domains, opening.coloring()::isEarlier);
    }
    Sweeps sweeps =
        new Sweeps(order.getSweeps(), local.degree(), opening.coloring().earlierCount(), 0);
    return new BoundSweeps(host, local.degree(), bound, sweeps, DualBound.cells(facts()));
  }

  private final class SweepLink implements ReplicaSearch.Link {
    private ReplicaSweep last = ReplicaSweep.getDefaultInstance();
    private AutoMessage wrapped = AutoMessage.getDefaultInstance();

    @Override
    public void charge(int draws) {
      host.context().charge(draws * local.loneOperations());
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // One object that is sent to many is serialised once.
    public void send(int slot, ReplicaSweep sweep) {
      if (sweep != last) {
        last = sweep;
        wrapped = host.stamp().setSweep(sweep).build();
      }
      host.context().send(slot, wrapped);
    }

    @Override
    public void broadcast(ReplicaSweep sweep) {
      host.context().broadcast(host.stamp().setSweep(sweep).build());
    }
  }
}
