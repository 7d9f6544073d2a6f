package dev.tandem.timeline;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.api.Solver;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.problem.Problem;
import dev.tandem.run.Accounting;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.timeline.OpenedTrace.Slice;
import dev.tandem.trace.TraceLog;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulatedTraceTest {
  private static final Problem PROBLEM = new Recipe(Family.UNIFORM, 12).generate(1);

  private static Solver solver() {
    return Solver.of(PROBLEM)
        .mode(Mode.SIM)
        .delay("uniform:20ms")
        .seed(1)
        .trace(TraceLog.DEFAULT_LIMIT);
  }

  @Test
  void everyAlgorithmsTraceAgreesWithItsResultAndChangesNothing() {
    List<Algorithm<?>> algorithms = Algorithms.all();
    List<String> delays = List.of("none", "uniform:500", "uniform:5ms", "constant:0ms");
    forSeeds(
        algorithms.size() * delays.size(),
        seed -> {
          String delay = delays.get((int) (seed / algorithms.size()) % delays.size());
          Solver solver =
              Solver.of(RandomProblems.of(seed, 6))
                  .algorithm(algorithms.get((int) (seed % algorithms.size())).name())
                  .mode(Mode.SIM)
                  .delay(delay)
                  .rounds(4)
                  .seed(seed)
                  .accounting(delay.equals("none") ? Accounting.AUTHORS : Accounting.TANDEM);
          Result plain = solver.solve();
          Result traced = solver.trace(TraceLog.DEFAULT_LIMIT).solve();

          assertThat(plain.trace()).isEmpty();
          assertThat(traced.values()).isEqualTo(plain.values());
          assertThat(traced.curve()).isEqualTo(plain.curve());
          assertThat(traced.end()).isEqualTo(plain.end());
          assertThat(traced.criticalPath()).isEqualTo(plain.criticalPath());
          OpenedTrace.of(traced).assertAgreesWithResult(0);
        });
  }

  @Test
  void slicesBearTheKindsAndRoundsOfTheirMessages() {
    OpenedTrace trace =
        OpenedTrace.of(solver().algorithm("mgm").delay("constant:10ms").rounds(1).solve());

    int links = 2 * PROBLEM.constraints().size();
    List<Slice> handlers = trace.inCategory("handler");
    assertThat(
            handlers.stream().filter(slice -> slice.name().startsWith("start")).map(Slice::track))
        .containsExactlyInAnyOrderElementsOf(
            PROBLEM.variables().stream().map(v -> v.name()).toList());
    assertThat(handlers.stream().filter(slice -> slice.name().startsWith("value")))
        .hasSize(links)
        .allMatch(
            slice -> slice.start() / 1000 == 10_000 && slice.args().get("round").asInt() == 1);
    assertThat(OpenedTrace.of(solver().solve()).inCategory("handler"))
        .extracting(Slice::name)
        .contains("value", "color", "offer", "reply");
  }

  @Test
  void aResentMessageHasOneArrowAndADroppedOneEndsApart() {
    Result resent = solver().loss("20%").onLoss("resend:1ms").algorithm("mgm").rounds(2).solve();
    Result dropped =
        solver()
            .loss("20%")
            .onLoss("drop")
            .algorithm("dsa")
            .param("timing", "asynchronous")
            .timeout("200ms")
            .solve();

    OpenedTrace again = OpenedTrace.of(resent).assertAgreesWithResult(0);
    assertThat(
            again.arrows.stream()
                .mapToLong(arrow -> arrow.to().args().path("lost_copies").asLong())
                .sum())
        .isPositive()
        .isEqualTo(resent.end().lost());
    assertThat(OpenedTrace.of(dropped).assertAgreesWithResult(0).named("dropped"))
        .isNotEmpty()
        .hasSize((int) dropped.end().lost());
  }

  @Test
  void aMessageInFlightAtTheEndHasItsArrow() {
    OpenedTrace trace =
        OpenedTrace.of(solver().algorithm("mgm").delay("constant:10ms").timeout("5ms").solve());

    assertThat(trace.assertAgreesWithResult(0).named("not yet handled"))
        .hasSize(2 * PROBLEM.constraints().size());
  }

  @Test
  void aFullTraceIsAWholeBeginningAndSaysSo() {
    Result whole = solver().delay("uniform:500").solve();
    TraceLog log = whole.trace().orElseThrow();
    int events = log.handlers().size() + log.messages().size() + log.moves().size();

    assertThat(solver().delay("uniform:500").trace(events).solve().warnings()).isEmpty();
    for (int limit : new int[] {1, 2, 50, events / 3, events - 1}) {
      Result cut = solver().delay("uniform:500").trace(limit).solve();
      OpenedTrace trace = OpenedTrace.of(cut);

      assertThat(cut.curve()).isEqualTo(whole.curve());
      assertThat(
              trace.inCategory("handler").size()
                  + trace.inCategory("move").size()
                  + trace.arrows.size())
          .isEqualTo(limit);
      assertThat(trace.facts.get("complete").asBoolean()).isFalse();
      assertThat(trace.inCategory("path").isEmpty()).isEqualTo(limit < events - 1);
      assertThat(cut.warnings())
          .singleElement()
          .asString()
          .contains("the trace ends at", "limit of " + limit + " events");
      if (limit < events - 1) {
        assertThat(trace.arrows).noneMatch(arrow -> arrow.category().contains("after"));
      }
    }
  }
}
