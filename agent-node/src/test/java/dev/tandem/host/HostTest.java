package dev.tandem.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.Version;
import dev.tandem.delay.Delay;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Event;
import dev.tandem.proto.v1.Event.Refusal;
import dev.tandem.proto.v1.Function;
import dev.tandem.proto.v1.Report;
import dev.tandem.proto.v1.Seed;
import dev.tandem.proto.v1.Signal;
import dev.tandem.shim.FakeLoop;
import dev.tandem.stream.Inlet;
import dev.tandem.stream.Outlet;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** One host on a fake clock, with the test as its orchestrator. */
class HostTest {
  private static final long MILLI = 1_000_000;
  private static final long FAULT_TIMEOUT = 1000 * MILLI;
  private static final String RUN = "first-run";

  private final FakeLoop loop = new FakeLoop();
  private final Host host = new Host(loop, LinkDialer.NONE, new HostObserver() {}, "");

  private final class Session implements Outlet<Event> {
    final List<Event> events = new ArrayList<>();
    final Inlet<Command> commands = host.acceptSession(this);
    String closedBecause;

    Session(String run, long epoch, String address) {
      order(
          Command.newBuilder()
              .setHello(
                  Command.Hello.newBuilder()
                      .setVersion(Version.NUMBER)
                      .setRunId(run)
                      .setEpoch(epoch)
                      .setAddress(address)
                      .setFaultTimeoutNanos(FAULT_TIMEOUT)));
    }

    void order(Command.Builder command) {
      commands.onMessage(command.build(), () -> {});
      loop.advance(0);
    }

    List<Report.Entry> entries() {
      return events.stream().flatMap(event -> event.getReport().getEntriesList().stream()).toList();
    }

    List<Report.Entry> moves() {
      return entries().stream().filter(Report.Entry::hasMove).toList();
    }

    @Override
    public void send(Event event) {
      events.add(event);
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void close(String cause) {
      closedBecause = cause;
    }
  }

  /** LAMDLS-2 on two agents 10 ms apart, which can improve only together, four messages later. */
  private Session pair(Command.Start.Builder start) {
    Seed.Builder seed =
        Seed.newBuilder()
            .setAlgorithm("lamdls2")
            .setRoundLimit(Integer.MAX_VALUE)
            .setReportIntervalNanos(5 * MILLI)
            .setScoring(Seed.Scoring.newBuilder().setHardWeight(100))
            .addFunctions(
                Function.newBuilder()
                    .addAllSizes(List.of(2, 2))
                    .setDense(Function.Dense.newBuilder().addAllCosts(List.of(5L, 9L, 9L, 1L))))
            .addConstraints(Seed.Constraint.newBuilder().addAllScope(List.of(0, 1)));
    int delay = new NetworkCodec(seed).indexOf(Delay.parse("constant:10ms"));
    for (int id = 0; id < 2; id++) {
      seed.addAgents(
          Seed.Agent.newBuilder()
              .setId(id)
              .setSize(2)
              .addConstraints(0)
              .addNeighborNodes(0)
              .addNeighborDelays(delay));
    }
    Session session = new Session(RUN, 1, "a:1");
    session.order(
        Command.newBuilder()
            .setSeedChunk(
                Command.SeedChunk.newBuilder().setData(seed.build().toByteString()).setLast(true)));
    session.order(Command.newBuilder().setConnect(Signal.getDefaultInstance()));
    session.order(Command.newBuilder().setStart(start));
    return session;
  }

  @Test
  void aPairsMoveIsOneEntryStampedAfterItsDelays() {
    Session session = pair(Command.Start.newBuilder());
    loop.advance(200 * MILLI);

    assertThat(session.moves())
        .singleElement()
        .satisfies(
            entry -> {
              assertThat(entry.getMove().getValuesList()).containsExactly(1, 1);
              assertThat(entry.getMove().getPathDelay()).isEqualTo(40 * MILLI);
              assertThat(entry.getStamp()).isBetween(40 * MILLI, 41 * MILLI);
            });
  }

  @Test
  void noEntryIsStampedBelowAnEarlierWatermark() {
    Session session = pair(Command.Start.newBuilder());
    loop.advance(200 * MILLI);

    List<Long> stamps = new ArrayList<>();
    for (Event event : session.events) {
      if (event.hasReport()) {
        event.getReport().getEntriesList().forEach(entry -> stamps.add(entry.getStamp()));
        stamps.add(event.getReport().getWatermark());
      }
    }
    assertThat(stamps).hasSizeGreaterThan(20).isSorted();
  }

  @Test
  void dilationStretchesRealTimeAndLeavesRunTime() {
    Session session = pair(Command.Start.newBuilder().setDilation(3));

    loop.advance(119 * MILLI);
    assertThat(session.moves()).isEmpty();
    loop.advance(50 * MILLI);
    assertThat(session.moves().get(0).getStamp()).isBetween(40 * MILLI, 41 * MILLI);
  }

  @Test
  void agentsStopAtTheTimeLimit() {
    Session session = pair(Command.Start.newBuilder().setUntil(35 * MILLI));
    loop.advance(200 * MILLI);

    assertThat(session.entries()).anyMatch(Report.Entry::hasTraffic);
    assertThat(session.moves()).isEmpty();
  }

  @Test
  void aHaltedComponentTakesNoMoreTurns() {
    Session session = pair(Command.Start.newBuilder());
    loop.advance(15 * MILLI);
    session.order(Command.newBuilder().setHalt(Command.Halt.newBuilder().addComponents(0)));
    loop.advance(200 * MILLI);

    assertThat(session.moves()).isEmpty();
  }

  @Test
  void onlyALaterEpochOfTheSameRunReplacesASession() {
    Session first = new Session(RUN, 2, "a:1");

    assertThat(refusal(new Session("other-run", 3, "a:1"))).isEqualTo(Refusal.Kind.BUSY);
    assertThat(refusal(new Session(RUN, 1, "a:1"))).isEqualTo(Refusal.Kind.OTHER);
    assertThat(refusal(new Session(RUN, 2, "b:1"))).isEqualTo(Refusal.Kind.DUPLICATE);
    assertThat(first.closedBecause).isNull();

    assertThat(new Session(RUN, 3, "a:1").events.get(0).hasWelcome()).isTrue();
    assertThat(first.closedBecause).contains("a later epoch");
  }

  private static Refusal.Kind refusal(Session session) {
    assertThat(session.events).singleElement().matches(Event::hasRefusal);
    return session.events.get(0).getRefusal().getKind();
  }

  @Test
  void aSilentOrchestratorsRunIsDroppedAndLeavesNoTimer() {
    Session session = pair(Command.Start.newBuilder());

    loop.advance(2 * FAULT_TIMEOUT);
    assertThat(session.closedBecause).isNull();
    loop.advance(2 * FAULT_TIMEOUT);
    assertThat(session.closedBecause).contains("silent");
    assertThat(loop.isIdle()).isTrue();
  }

  @Test
  void aDrainingHostWaitsForItsRunAndTakesNoOther() {
    Session session = pair(Command.Start.newBuilder());
    AtomicBoolean drained = new AtomicBoolean();
    host.drain(() -> drained.set(true));
    loop.advance(0);

    assertThat(session.events).anyMatch(Event::hasLeaving);
    assertThat(refusal(new Session(RUN, 2, "a:1"))).isEqualTo(Refusal.Kind.LEAVING);
    assertThat(drained).isFalse();
    session.order(Command.newBuilder().setStop(Signal.getDefaultInstance()));
    assertThat(drained).isTrue();
  }
}
