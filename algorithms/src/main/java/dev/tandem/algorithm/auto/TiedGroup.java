package dev.tandem.algorithm.auto;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.proto.v1.Membership;
import dev.tandem.wire.RepeatedFields;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One agent's side of finding the variables that hard constraints or large penalties tie one to
 * one. Such a variable cannot move alone, so the group takes one of its leader's <i>options</i>
 * together. In each step an agent joins the lowest leader that a tied neighbour has. The caller
 * carries the memberships.
 */
final class TiedGroup {
  private final LocalProblem local;
  private final int[] domain;

  /** By slot. Only agents with nothing but binary constraints take part. */
  private final Map<Integer, JointTable> hardLinks = new HashMap<>();

  private final Map<Integer, PenaltyTies.Tie> penaltyTies;
  private final SortedMap<Integer, Membership> offers = new TreeMap<>();
  private Membership membership;

  /**
   * Starts as the leader of itself, with those of the values that it has left that have partners.
   *
   * @param tiePenalty the least penalty that ties; 0 if none does
   */
  TiedGroup(Structure structure, int color, int[] left, long tiePenalty) {
    this.local = structure.local();
    this.penaltyTies = PenaltyTies.of(structure, tiePenalty);
    this.domain = withPartners(left, penaltyTies.values());
    this.membership = alone(local, color, domain);
    if (structure.isBinary() && domain.length > 1) {
      structure.scopes().stream()
          .filter(scope -> scope.others() == 1 && scope.isHard())
          .forEach(scope -> hardLinks.put(scope.slot(0), scope));
    }
  }

  private static int[] withPartners(int[] values, Collection<PenaltyTies.Tie> ties) {
    IntStream kept = Arrays.stream(values);
    for (PenaltyTies.Tie tie : ties) {
      Set<Integer> matched = Arrays.stream(tie.partners()).boxed().collect(Collectors.toSet());
      kept = kept.filter(matched::contains);
    }
    int[] matchedInAll = kept.toArray();
    return matchedInAll.length > 1 ? matchedInAll : values;
  }

  /** The least that it costs to break one of this agent's ties. */
  long leastPenalty() {
    return penaltyTies.values().stream()
        .mapToLong(PenaltyTies.Tie::penalty)
        .reduce(Long.MAX_VALUE, Math::min);
  }

  /** The membership of an agent that is tied to nobody. */
  static Membership alone(LocalProblem local, int color, int[] domain) {
    Membership.Builder alone =
        Membership.newBuilder().setLeader(local.id()).setLeaderColor(color).setParent(local.id());
    if (domain.length < local.size()) {
      Arrays.stream(domain).forEach(alone::addOptions);
    }
    return alone.build();
  }

  /** A member's value for each option, given the size of its whole domain. */
  static int[] options(Membership member, int size) {
    return member.getOptionsCount() == 0
        ? IntStream.range(0, size).toArray()
        : RepeatedFields.ints(member.getOptionsList());
  }

  boolean takesPart() {
    return !hardLinks.isEmpty() || !penaltyTies.isEmpty();
  }

  Membership membership() {
    return membership;
  }

  void hear(int slot, Membership theirs) {
    if (hardLinks.containsKey(slot) || penaltyTies.containsKey(slot)) {
      offers.put(slot, theirs);
    }
  }

  /** Ends a step, and returns whether this agent has a new leader. */
  boolean join() {
    int before = membership.getLeader();
    offers.forEach(
        (slot, theirs) -> {
          if (theirs.getLeader() < membership.getLeader()) {
            follow(slot, theirs).ifPresent(joined -> membership = joined);
          }
        });
    offers.clear();
    return membership.getLeader() != before;
  }

  private boolean allows(int slot, int own, int theirs) {
    PenaltyTies.Tie tie = penaltyTies.get(slot);
    return tie != null
        ? tie.partners()[theirs] == own
        : !Objects.requireNonNull(hardLinks.get(slot)).forbids(own, new int[] {theirs});
  }

  /** Empty unless the link allows exactly one own value for each option, and each for one. */
  private Optional<Membership> follow(int slot, Membership theirs) {
    int[] options = options(theirs, local.neighborSize(slot));
    if (options.length != domain.length) {
      return Optional.empty();
    }
    Membership.Builder joined = theirs.toBuilder().setParent(local.neighbor(slot)).clearOptions();
    BitSet taken = new BitSet();
    for (int option : options) {
      Preemption.point();
      int[] allowed =
          Arrays.stream(domain).filter(own -> allows(slot, own, option)).limit(2).toArray();
      if (allowed.length != 1 || taken.get(allowed[0])) {
        return Optional.empty();
      }
      taken.set(allowed[0]);
      joined.addOptions(allowed[0]);
    }
    return Optional.of(joined.build());
  }
}
