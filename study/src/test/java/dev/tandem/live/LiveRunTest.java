package dev.tandem.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.cluster.ResumePoint;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.live.LiveFrame.LoadPoint;
import dev.tandem.live.LiveFrame.Member;
import dev.tandem.live.LiveFrame.Presence;
import dev.tandem.run.Cut;
import dev.tandem.run.Mode;
import dev.tandem.run.NodeInfo;
import dev.tandem.run.RunPlan;
import dev.tandem.run.RunWatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Plays a coordinator's calls to the record of a run, on a clock of the test's. */
class LiveRunTest {
  private final LiveBoard board = new LiveBoard();
  private final List<String> faults = new ArrayList<>();
  private long nanos;
  private final LiveRun run = new LiveRun(board, "first", () -> nanos);
  private Cut cut;

  private static Solver solver() {
    return Solver.of(new Recipe(Family.UNIFORM, 4).generate(1)).mode(Mode.SIM).seed(1);
  }

  private static NodeInfo node(String address) {
    return new NodeInfo(address, 1, 2, 2);
  }

  @BeforeEach
  void begin() {
    solver()
        .watch(
            new RunWatcher() {
              @Override
              public void began(RunPlan plan, Cut begun) {
                cut = begun;
                run.began(plan, begun);
              }
            })
        .solve();
    run.placed(List.of(node("a:1"), node("b:1")), List.of(0, 0, 1, 1));
  }

  /** Half a second later, the cut is complete up to this time. Returns the phase. */
  private String poll(long time, int working) {
    nanos += TimeUnit.MILLISECONDS.toNanos(500);
    run.progressed(cut, new ResumePoint("id", 1, time, List.copyOf(faults)), working, 7);
    return run.latest().phase();
  }

  private void lose(String address, long time) {
    faults.add(address + " was lost");
    run.faulted(time, List.copyOf(faults), List.of(address));
  }

  @Test
  void nothingIsCountedWhileNodesAreSilentOrRecovering() {
    assertThat(List.of(poll(1, 2), poll(2, 2), poll(2, 2))).containsOnly("running");
    assertThat(poll(2, 2)).isEqualTo("waiting for reports");
    assertThat(poll(9, 2)).isEqualTo("running");
    lose("a:1", 9);
    assertThat(poll(9, 0)).isEqualTo("recovering");
    run.placed(List.of(node("b:1")), List.of(0, 0, 0, 0));
    assertThat(List.of(poll(9, 1), poll(20, 1), poll(21, 1))).containsOnly("running");
    assertThat(run.latest().inFlight())
        .containsExactly(
            new LoadPoint(1, 7, 0),
            new LoadPoint(2, 7, 0),
            new LoadPoint(9, 7, 1),
            new LoadPoint(20, 7, 2),
            new LoadPoint(21, 7, 2));
    assertThat(run.latest().nodes())
        .extracting(Member::presence)
        .containsExactly(Presence.WORKING, Presence.LEFT);
  }

  @Test
  void aFaultThatEndsARunLeavesNoNodeAtWorkAndOutlastsTheRun() {
    poll(1, 2);
    lose("a:1", 1);
    run.ended(Optional.empty());
    assertThat(run.latest().nodes())
        .extracting(Member::presence)
        .containsExactly(Presence.LEFT, Presence.STOPPED);
    board.follow(solver(), "second").solve();
    assertThat(board.display().run().orElseThrow().label()).isEqualTo("second");
    assertThat(board.display().faults())
        .isEqualTo(
            new LiveBoard.Faults(1, List.of(new LiveBoard.RunFault("first", "a:1 was lost"))));
  }
}
