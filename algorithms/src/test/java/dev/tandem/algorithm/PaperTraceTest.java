package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.lamdls2.Lamdls2;
import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.proto.v1.Lamdls2Message;
import dev.tandem.proto.v1.Lamdls2Message.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Section 3.3 of the paper, under many orders of delivery. Agents are numbered from 1 as there. */
class PaperTraceTest {
  private static final int[][] EDGES = {{1, 3}, {1, 4}, {1, 5}, {2, 4}, {2, 6}, {4, 5}, {4, 6}};
  private static final double[] SECOND_DOCS_IDS = {0.6, 0.2, 0.5, 0.1, 0.4, 0.3};

  private static final String TRANSCRIPT =
      """
      step 1: A1 takes colour 1, offers to A3, finishes
      step 1: A2 takes colour 1, offers to A4, finishes
      step 1: A3 takes colour 2, replies to A1, finishes
      step 1: A4 takes colour 2, replies to A2, finishes
      step 1: A5 takes colour 3, finishes
      step 1: A6 takes colour 3, finishes
      step 2: A1 takes colour 3, replies to A5, finishes
      step 2: A2 takes colour 2, replies to A4, finishes
      step 2: A3 takes colour 1, finishes
      step 2: A4 takes colour 1, offers to A2, finishes
      step 2: A5 takes colour 2, offers to A1, finishes
      step 2: A6 takes colour 3, finishes
      """;

  /** Who the text says must have finished before another acts: step, first, then. */
  private static final int[][] WAITS = {
    {1, 3, 1}, {1, 1, 4}, {1, 4, 2}, {1, 4, 5}, {1, 2, 6}, {2, 4, 5}, {2, 4, 1}, {2, 2, 6},
    {2, 4, 6}
  };

  private final List<Runnable> inFlight = new ArrayList<>();
  private final List<Agent<Lamdls2Message>> agents = new ArrayList<>();
  private final List<String> events = new ArrayList<>();
  private final List<LocalProblem> locals = Kernels.split(figureOne());

  private static Problem figureOne() {
    ProblemBuilder builder = Problem.builder("figure 1", Objective.MIN);
    IntStream.rangeClosed(1, 6).forEach(i -> builder.variable("A" + i, Domain.range(0, 2)));
    SplittableRandom random = new SplittableRandom(1);
    for (int[] edge : EDGES) {
      DenseTable costs = new DenseTable(new int[] {3, 3}, 0, random.longs(9, 1, 101).toArray());
      builder.constraint(new Constraint("c", new int[] {edge[0] - 1, edge[1] - 1}, costs));
    }
    return builder.build();
  }

  @Test
  void agentsTakeThePapersColoursAndPairs() {
    forSeeds(
        300,
        seed -> {
          run(new SplittableRandom(seed));
          assertThat(transcript()).isEqualTo(TRANSCRIPT);
          for (int[] wait : WAITS) {
            String prefix = "step " + wait[0] + ": A";
            assertThat(events)
                .containsSubsequence(
                    prefix + wait[1] + " finishes", prefix + wait[2] + " finishes");
          }
        });
  }

  private void run(SplittableRandom order) {
    Lamdls2 algorithm = new Lamdls2();
    agents.clear();
    events.clear();
    for (LocalProblem local : locals) {
      agents.add(
          algorithm.newAgent(local, 0, Parameters.of(algorithm, Map.of()), new Scribe(local)));
    }
    agents.forEach(Agent::start);
    while (!inFlight.isEmpty()) {
      inFlight.remove(order.nextInt(inFlight.size())).run();
    }
  }

  private String transcript() {
    StringBuilder text = new StringBuilder();
    for (int step = 1; step <= 2; step++) {
      for (int agent = 1; agent <= 6; agent++) {
        String prefix = "step " + step + ": A" + agent + " ";
        List<String> own =
            events.stream()
                .filter(event -> event.startsWith(prefix))
                .map(event -> event.substring(prefix.length()))
                .distinct()
                .sorted(Comparator.comparing("finishes"::equals))
                .toList();
        text.append(prefix).append(String.join(", ", own)).append('\n');
      }
    }
    return text.toString();
  }

  private final class Scribe implements Context<Lamdls2Message> {
    private final LocalProblem local;

    Scribe(LocalProblem local) {
      this.local = local;
    }

    @Override
    public void send(int slot, Lamdls2Message message) {
      int to = local.neighbor(slot);
      String prefix = "step " + message.getRound() + ": A" + (local.id() + 1) + " ";
      switch (message.getKind()) {
        case COLOR -> events.add(prefix + "takes colour " + message.getColor());
        case OFFER -> events.add(prefix + "offers to A" + (to + 1));
        default -> events.add(prefix + "finishes");
      }
      if (message.getKind() == Kind.REPLY) {
        events.add(prefix + "replies to A" + (to + 1));
      }
      inFlight.add(() -> agents.get(to).receive(locals.get(to).slotOf(local.id()), message));
    }

    @Override
    public void broadcast(Lamdls2Message message) {
      IntStream.range(0, local.degree()).forEach(slot -> send(slot, message));
    }

    @Override
    public boolean beginRound(int round) {
      return round <= 2;
    }

    @Override
    public long random(int round, int stream) {
      return (long) (SECOND_DOCS_IDS[local.id()] * Long.MAX_VALUE);
    }

    @Override
    public void commit(int[] movers, int[] values) {}

    @Override
    public void commit(int value) {}

    @Override
    public void charge(long operations) {}

    @Override
    public void settle() {}

    @Override
    public void finish() {}

    @Override
    public void wakeAfter(long micros) {}
  }
}
