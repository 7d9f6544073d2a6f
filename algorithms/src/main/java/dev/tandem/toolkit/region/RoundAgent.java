package dev.tandem.toolkit.region;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Context;
import dev.tandem.groupsearch.GroupMove;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Bid;
import dev.tandem.proto.v1.RegionMessage.Kind;
import dev.tandem.proto.v1.RegionMessage.Report;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The round that LAMDLS-ROpt and RODA share: agents report, mediators invite their best groups, and
 * agents tell their neighbours which invitation comes first. A subclass takes it from there, as a
 * member and as a mediator. Messages are kept until they are awaited, so their order is of no
 * account.
 */
@API(status = INTERNAL)
public abstract class RoundAgent extends RegionAgent {
  private record Wait(BooleanSupplier isOver, Runnable then) {}

  private record Topic(int round, Kind kind) {}

  private final Map<Topic, ArrayDeque<RegionMessage>> inbox = new HashMap<>();
  private final List<Wait> waits = new ArrayList<>();
  private final Map<Integer, RegionMessage> reports = new TreeMap<>();

  private int round;
  private int openRoles;
  private @Nullable Report lastReport;
  private @Nullable GroupMove proposal;

  protected RoundAgent(
      LocalProblem local, int value, Region region, Context<RegionMessage> context) {
    super(local, value, region, context);
  }

  /** This mediator's place in the order of the round's groups. */
  protected abstract Bid.Builder bidFor(GroupMove move);

  /**
   * Plays the member's part: answers its first invitation, and ends with {@link #endTurn}.
   *
   * @param claims the first invitation of each neighbour that has any
   */
  protected abstract void takePart(Bid first, List<Bid> claims);

  /** The move to make, if any, given the answers of the members that said yes. */
  protected abstract @Nullable GroupMove decide(GroupMove proposed, List<RegionMessage> willing);

  protected final int round() {
    return round;
  }

  /** Enters the next round, unless the limit forbids it. */
  protected final boolean nextRound() {
    return context.beginRound(++round);
  }

  /** Runs the next round, and those after it. The view must hold the neighbours' values. */
  protected final void beginGroupRound() {
    if (nextRound()) {
      openRoles = 1;
      when(this::knowsRegion, this::sendReport);
    }
  }

  private void sendReport() {
    Report report = report();
    RegionMessage.Builder message = message(Kind.REPORT);
    sendToRegion((report.equals(lastReport) ? message : message.setReport(report)).build());
    lastReport = report;
    await(Kind.REPORT, region().length, heard -> when(this::canMediate, () -> onReports(heard)));
  }

  private void onReports(List<RegionMessage> heard) {
    List<RegionMessage> news = heard.stream().filter(RegionMessage::hasReport).toList();
    if (news.isEmpty()) {
      invite();
      return;
    }
    news.forEach(report -> reports.put(report.getFrom(), report));
    mediator().beginSearch(reports.values());
    onWake();
  }

  @Override
  protected final void onWake() {
    if (mediator().resumeSearch()) {
      proposal = mediator().found();
      invite();
    } else {
      context.wakeAfter(0);
    }
  }

  private void invite() {
    GroupMove move = proposal;
    RegionMessage nothing = message(Kind.OFFER).build();
    if (move == null) {
      sendToRegion(nothing);
    } else {
      RegionMessage offer =
          nothing.toBuilder().setBid(bidFor(move).setMediator(local.id())).build();
      for (int agent : region()) {
        send(agent, move.includes(agent) ? offer : nothing);
      }
      openRoles++;
      await(Kind.ANSWER, move.agents().length, answers -> mediate(move, answers));
    }
    await(Kind.OFFER, region().length, offers -> claim(bidsIn(offers)));
  }

  private void claim(List<Bid> invitations) {
    RegionMessage.Builder claim = message(Kind.CLAIM);
    context.broadcast((invitations.isEmpty() ? claim : claim.setBid(invitations.get(0))).build());
    await(Kind.CLAIM, local.degree(), claims -> onClaims(invitations, bidsIn(claims)));
  }

  private void onClaims(List<Bid> invitations, List<Bid> claims) {
    if (invitations.isEmpty()) {
      endTurn(claims.size());
    } else {
      invitations.stream().skip(1).forEach(this::decline);
      takePart(invitations.get(0), claims);
    }
  }

  private static List<Bid> bidsIn(List<RegionMessage> messages) {
    return messages.stream()
        .filter(RegionMessage::hasBid)
        .map(RegionMessage::getBid)
        .sorted(ORDER)
        .toList();
  }

  private void mediate(GroupMove proposed, List<RegionMessage> answers) {
    List<RegionMessage> willing = answers.stream().filter(RegionMessage::getYes).toList();
    conclude(decide(proposed, willing), willing);
    endRole();
  }

  protected final void decline(Bid invitation) {
    send(invitation.getMediator(), message(Kind.ANSWER).build());
  }

  /** Says yes, takes the value that the mediator returns, and tells the neighbours. */
  protected final void join(Bid invitation, Report report, Runnable then) {
    send(invitation.getMediator(), message(Kind.ANSWER).setYes(true).setReport(report).build());
    await(
        Kind.OUTCOME,
        1,
        outcome -> {
          view.setValue(outcome.get(0).getValue());
          announceValue();
          then.run();
        });
  }

  /** Each agent that made a claim does this once in the round. */
  protected final void announceValue() {
    context.broadcast(message(Kind.VALUE).setValue(view.value()).build());
  }

  /** Ends the member's part, once the last of the neighbours with claims have told their values. */
  protected final void endTurn(int valuesToCome) {
    awaitValues(valuesToCome, this::endRole);
  }

  private void endRole() {
    if (--openRoles == 0) {
      beginGroupRound();
    }
  }

  protected final void awaitValues(int count, Runnable then) {
    await(
        Kind.VALUE,
        count,
        values -> {
          values.forEach(
              heard -> view.setNeighborValue(local.slotOf(heard.getFrom()), heard.getValue()));
          then.run();
        });
  }

  /** Goes on with the next {@code count} messages of a kind in this round, once they have come. */
  protected final void await(Kind kind, int count, Consumer<List<RegionMessage>> then) {
    Topic topic = new Topic(round, kind);
    ArrayDeque<RegionMessage> queue = queueOf(topic);
    when(
        () -> queue.size() >= count,
        () -> {
          List<RegionMessage> taken = new ArrayList<>(count);
          while (taken.size() < count) {
            taken.add(queue.remove());
          }
          if (queue.isEmpty()) {
            inbox.remove(topic);
          }
          then.accept(taken);
        });
  }

  private void when(BooleanSupplier condition, Runnable then) {
    waits.add(new Wait(condition, then));
  }

  private ArrayDeque<RegionMessage> queueOf(Topic topic) {
    return inbox.computeIfAbsent(topic, unused -> new ArrayDeque<>());
  }

  @Override
  protected final void accept(RegionMessage message) {
    queueOf(new Topic(message.getRound(), message.getKind())).add(message);
  }

  @Override
  protected final boolean advance() {
    for (int i = 0; i < waits.size(); i++) {
      if (waits.get(i).isOver().getAsBoolean()) {
        waits.remove(i).then().run();
        return true;
      }
    }
    return false;
  }

  @Override
  protected final RegionMessage.Builder message(Kind kind) {
    return super.message(kind).setRound(round);
  }
}
