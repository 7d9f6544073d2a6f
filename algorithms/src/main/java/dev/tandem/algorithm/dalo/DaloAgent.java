package dev.tandem.algorithm.dalo;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.dalo.Locks.Lock;
import dev.tandem.groupsearch.GroupMove;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Bid;
import dev.tandem.proto.v1.RegionMessage.Kind;
import dev.tandem.proto.v1.RegionMessage.Report;
import dev.tandem.toolkit.region.Region;
import dev.tandem.toolkit.region.RegionAgent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A mediator that sees a gain asks its group for locks, and each member asks its neighbours to
 * stand still. If all agree the group moves; otherwise the mediator backs off for a random time.
 * Nobody waits for a lock, so nothing deadlocks. All timers count the ticks of one clock.
 */
final class DaloAgent extends RegionAgent {
  static final Parameter WINDOW =
      Parameter.decimal(
          "window",
          "for how many milliseconds (or thousands of NCLOs) an agent pools lock requests; it"
              + " works best at about twice the longest delay",
          20,
          0.01,
          1_000_000);

  private static final int TICKS_PER_WINDOW = 4;
  private static final int FIRST_BACKOFF_TICKS = 4 * TICKS_PER_WINDOW;
  private static final int BACKOFF_STREAM = 0;

  private final long tickMicros;
  private final Locks locks;

  // As a member.
  private final long[] neighborVersions;
  private final Map<Bid, List<RegionMessage>> lockAnswers = new HashMap<>();
  private int neverHeard;
  private long valueVersion = 1;
  private long reportVersion;
  private boolean viewChanged;
  private @Nullable Report lastReport;
  private @Nullable Bid promised;

  // As a mediator.
  private final Map<Integer, RegionMessage> reports = new TreeMap<>();
  private final List<RegionMessage> answers = new ArrayList<>();
  private Map<Integer, RegionMessage> searched = Map.of();
  private @Nullable GroupMove proposal;
  private State state = State.RESTING;
  private boolean news;
  private int round;
  private int invited;
  private double backoffTicks = FIRST_BACKOFF_TICKS;
  private long restTicks;

  private enum State {
    RESTING,
    SEARCHING,
    LOCKING,
    FINISHED
  }

  DaloAgent(LocalProblem local, int value, Parameters parameters, Context<RegionMessage> context) {
    super(local, value, Region.of(parameters), context);
    this.tickMicros = Math.round(parameters.decimal(WINDOW) * 1000 / TICKS_PER_WINDOW);
    this.locks = new Locks(local.id(), TICKS_PER_WINDOW);
    this.neighborVersions = new long[local.degree()];
    this.neverHeard = local.degree();
  }

  @Override
  protected void open() {
    context.broadcast(withValue(Kind.VALUE).build());
    context.wakeAfter(tickMicros);
  }

  @Override
  protected void accept(RegionMessage message) {
    switch (message.getKind()) {
      case VALUE -> noteValue(message);
      case REPORT -> onReport(message);
      case OFFER -> onOffer(message);
      case HOLD -> locks.request(new Lock(message.getBid(), message.getFrom()));
      case HELD -> onHeld(message);
      case ANSWER -> onAnswer(message);
      case OUTCOME -> onOutcome(message.getValue());
      case RELEASE -> {
        noteValue(message);
        locks.release(new Lock(message.getBid(), message.getFrom()));
      }
      default -> throw new IllegalArgumentException("DALO has no " + message.getKind());
    }
  }

  @Override
  protected void onWake() {
    if (state != State.SEARCHING) {
      locks.tick(this::answerLock);
      reportIfChanged();
    }
    if (state == State.RESTING
        && --restTicks <= 0
        && canMediate()
        && reports.size() == region().length) {
      beginRound();
    }
    if (state == State.SEARCHING && mediator().resumeSearch()) {
      proposal = mediator().found();
      invite();
    }
    context.wakeAfter(state == State.SEARCHING ? 0 : tickMicros);
  }

  private void onReport(RegionMessage report) {
    RegionMessage known = reports.get(report.getFrom());
    if (known == null || known.getVersion() < report.getVersion()) {
      reports.put(report.getFrom(), report);
      if (!news) {
        // Something has moved, so the contest starts afresh.
        backoffTicks = FIRST_BACKOFF_TICKS;
        restTicks = Math.min(restTicks, TICKS_PER_WINDOW);
      }
      news = true;
    }
  }

  /** A round is one look at the region. Idle ones count too, so that a round limit is reached. */
  private void beginRound() {
    if (!context.beginRound(++round)) {
      state = State.FINISHED;
    } else if (news) {
      news = false;
      searched = Map.copyOf(reports);
      mediator().beginSearch(reports.values());
      state = State.SEARCHING;
    } else {
      invite();
    }
  }

  private void invite() {
    if (proposal == null) {
      rest(TICKS_PER_WINDOW);
      return;
    }
    Bid bid =
        Bid.newBuilder().setGain(proposal.gain()).setMediator(local.id()).setAttempt(round).build();
    if (locks.standInTheWayOf(bid)) {
      rest(TICKS_PER_WINDOW);
      return;
    }
    state = State.LOCKING;
    invited = proposal.agents().length;
    for (int member : proposal.agents()) {
      long version = Objects.requireNonNull(searched.get(member)).getVersion();
      send(member, message(Kind.OFFER).setBid(bid).setVersion(version).build());
    }
  }

  private void onAnswer(RegionMessage answer) {
    answers.add(answer);
    if (answers.size() < invited) {
      return;
    }
    List<RegionMessage> willing = answers.stream().filter(RegionMessage::getYes).toList();
    answers.clear();
    boolean locked = willing.size() == invited;
    conclude(locked ? mediator().solve(willing) : null, willing);
    if (locked) {
      proposal = null;
      news = true;
      backoffTicks = FIRST_BACKOFF_TICKS;
      rest(TICKS_PER_WINDOW);
    } else {
      rest(1 + (long) (context.randomDouble(round, BACKOFF_STREAM) * backoffTicks));
      // However long the delays, a bid is at last left alone for long enough.
      backoffTicks *= 2;
    }
  }

  private void rest(long ticks) {
    state = State.RESTING;
    restTicks = ticks;
  }

  /** Takes a neighbour's value, unless it was overtaken. */
  private void noteValue(RegionMessage message) {
    int slot = local.slotOf(message.getFrom());
    if (slot >= 0 && message.getVersion() > neighborVersions[slot]) {
      neverHeard -= neighborVersions[slot] == 0 ? 1 : 0;
      neighborVersions[slot] = message.getVersion();
      view.setNeighborValue(slot, message.getValue());
      viewChanged = true;
    }
  }

  private void reportIfChanged() {
    if (!viewChanged || neverHeard > 0 || !knowsRegion()) {
      return;
    }
    viewChanged = false;
    Report report = report();
    if (!report.equals(lastReport)) {
      lastReport = report;
      sendToRegion(message(Kind.REPORT).setReport(report).setVersion(++reportVersion).build());
    }
  }

  /** A bid that is out of date, or bound to lose here, would only obstruct others. */
  private void onOffer(RegionMessage offer) {
    if (offer.getVersion() != reportVersion
        || viewChanged
        || locks.standInTheWayOf(offer.getBid())) {
      send(offer.getFrom(), message(Kind.ANSWER).build());
      return;
    }
    lockAnswers.put(offer.getBid(), new ArrayList<>());
    locks.request(new Lock(offer.getBid(), local.id()));
    context.broadcast(message(Kind.HOLD).setBid(offer.getBid()).build());
  }

  private void answerLock(Lock lock, boolean granted) {
    send(lock.member(), withValue(Kind.HELD).setBid(lock.bid()).setYes(granted).build());
  }

  /** Locks are let go only when all answers are in, so that no release overtakes its request. */
  private void onHeld(RegionMessage held) {
    noteValue(held);
    Bid bid = held.getBid();
    List<RegionMessage> heard = Objects.requireNonNull(lockAnswers.get(bid));
    heard.add(held);
    if (heard.size() <= local.degree()) {
      return;
    }
    lockAnswers.remove(bid);
    if (heard.stream().allMatch(RegionMessage::getYes)) {
      promised = bid;
      send(bid.getMediator(), message(Kind.ANSWER).setYes(true).setReport(report()).build());
      return;
    }
    RegionMessage release = withValue(Kind.RELEASE).setBid(bid).build();
    heard.stream().filter(RegionMessage::getYes).forEach(yes -> send(yes.getFrom(), release));
    send(bid.getMediator(), message(Kind.ANSWER).build());
  }

  private void onOutcome(int value) {
    if (value != view.value()) {
      view.setValue(value);
      valueVersion++;
      viewChanged = true;
    }
    Bid bid = Objects.requireNonNull(promised);
    promised = null;
    locks.release(new Lock(bid, local.id()));
    context.broadcast(withValue(Kind.RELEASE).setBid(bid).build());
  }

  private RegionMessage.Builder withValue(Kind kind) {
    return message(kind).setValue(view.value()).setVersion(valueVersion);
  }
}
