package dev.tandem.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.RunObserver;
import dev.tandem.cluster.Standing;
import dev.tandem.cluster.Supervision;
import dev.tandem.format.ProblemFiles;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.run.Cut;
import dev.tandem.run.Ending;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import dev.tandem.run.Status;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/** The compatibility step compares signatures. These are the promises that it cannot see. */
@SuppressWarnings("deprecation")
class StableTypesTest {
  private final Solver solver =
      Solver.of(ProblemFiles.read(new Release("0.1.0").resolve("files/masts.yaml"))).seed(1);
  private final OldObserver observer = new OldObserver();

  /** As a program for 0.1.0 would write it. */
  private static final class OldObserver implements RunObserver {
    final List<Standing> seen = new CopyOnWriteArrayList<>();

    @Override
    public void progressed(Cut cut, Standing standing, int nodes, long inFlight) {
      seen.add(standing);
    }

    Standing last() {
      assertThat(seen).isNotEmpty();
      return seen.get(seen.size() - 1);
    }
  }

  @EachRelease
  void eachStableTypeIsStillMarkedSo(Release release) throws Exception {
    for (String name : release.lines("stable-types.txt")) {
      Class<?> marked = Class.forName(name);
      while (!marked.isAnnotationPresent(API.class) && marked.isMemberClass()) {
        marked = marked.getEnclosingClass();
      }
      assertThat(marked.getAnnotation(API.class))
          .as("@API of %s", name)
          .extracting(API::status)
          .isIn(API.Status.STABLE, API.Status.DEPRECATED);
    }
  }

  @Test
  void anObserverThatTakesAStandingGetsItsCalls() {
    Result result = solver.delay("constant:1ms").observe(observer).solve();

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(observer.last().runId()).isNotEmpty();
    assertThat(observer.last().time()).isGreaterThanOrEqualTo(result.reached().time()).isPositive();
    assertThat(observer.last().faults()).isEmpty();
  }

  @Test
  void aClusterRunsUnderASupervision() {
    Standing from = new Standing("an-old-run", 7, 0, List.of("an earlier fault"));

    Result result = run(new Supervision(System.nanoTime(), from, () -> false, List.of(observer)));

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.cost().value()).isEqualByComparingTo("7.75");
    assertThat(result.ending().faults()).containsExactly("an earlier fault");
    assertThat(observer.last().runId()).isEqualTo("an-old-run");
    assertThat(observer.last().epoch()).isGreaterThanOrEqualTo(7);
  }

  @Test
  void aSupervisionCancelsItsRun() {
    solver.delay("constant:1h");

    Result result =
        run(new Supervision(System.nanoTime(), Standing.fresh(), () -> true, List.of()));

    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
  }

  private Result run(Supervision supervision) {
    try (NodeServer node =
        new NodeServer(new Address("127.0.0.1", 0), "", Credentials.PLAINTEXT, HostObserver.NONE)) {
      Cluster cluster = Cluster.at(List.of(node.address().toString()));
      RunPlan plan = solver.on(cluster).plan();
      Cut cut = new Cut(plan, snapshot -> {});
      Ending ending = cluster.run(plan, cut, supervision);
      return new Result(plan, cut, ending);
    }
  }
}
