package dev.tandem.algorithm.anneal;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.algorithm.lamdls2guided.GuidedAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.proto.v1.AnnealMessage;
import dev.tandem.proto.v1.AnnealStage;
import dev.tandem.proto.v1.GuidedMessage;
import dev.tandem.proto.v1.PollMessage;
import dev.tandem.toolkit.annealing.Sweeps;
import dev.tandem.toolkit.base.NestedContext;
import dev.tandem.toolkit.coloring.GreedyOpening;
import dev.tandem.toolkit.coloring.OrderedColoring;
import dev.tandem.toolkit.treepoll.TreePoll;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Round 1 colours the graph and elects a root. Each later round is a stage: a few sweeps of every
 * replica in colour order, then a poll, on which the root bases its next order. The rounds of the
 * 2-opt finish follow.
 */
final class AnnealAgent extends StepAgent<AnnealMessage> implements TreePoll.Host<AnnealStage> {
  /** The finish and the polls use streams 0 and 1. */
  private static final int STREAM = 2;

  private static final long FINISH_STEP = Long.MAX_VALUE;

  private final LocalProblem local;
  private final double effort;
  private final Context<AnnealMessage> context;
  private final int docsId;
  private final GreedyOpening opening;
  private final View view;
  private final OrderedColoring coloring;
  private final TreePoll<AnnealStage> poll;

  private int round = 1;
  private Sweeps sweeps = new Sweeps(0, 0, 0, 0);
  private AnnealStage stage = AnnealStage.getDefaultInstance();
  private boolean stageIsDue;
  private @Nullable Population population;
  private @Nullable CoolingSchedule cooling;
  private @Nullable Agent<GuidedMessage> finish;

  AnnealAgent(LocalProblem local, int value, double effort, Context<AnnealMessage> context) {
    this.local = local;
    this.effort = effort;
    this.context = context;
    this.docsId = GreedyOpening.hubsFirst(local, context.random(0, STREAM));
    this.opening = new GreedyOpening(local, new View(local, value), context, this::announceColor);
    this.view = opening.view();
    this.coloring = opening.coloring();
    this.poll =
        new TreePoll<>(local, CoolingSchedule.census(local), context, AnnealStage.parser(), this);
  }

  @Override
  public void start() {
    if (!context.beginRound(round)) {
      return;
    }

    AnnealMessage.Builder message = AnnealMessage.newBuilder();
    message.getOpeningBuilder().setValue(view.value()).setDocsId(docsId);
    context.broadcast(message.build());
    poll.start();
  }

  @Override
  protected long stepOf(AnnealMessage message) {
    return switch (message.getBodyCase()) {
      case OPENING, POLL, BODY_NOT_SET -> 0;
      case COLOR -> 1;
      case SWEEP -> message.getSweep().getStage();
      case FINISH -> FINISH_STEP;
    };
  }

  @Override
  protected void handle(int slot, AnnealMessage message) {
    switch (message.getBodyCase()) {
      case OPENING -> onOpening(slot, message.getOpening());
      case COLOR -> onColor(slot, message.getColor());
      case SWEEP -> onSweep(slot, message.getSweep());
      case POLL -> poll.receive(slot, message.getPoll());
      case FINISH -> Objects.requireNonNull(finish).receive(slot, message.getFinish());
      case BODY_NOT_SET -> throw new IllegalArgumentException("an unknown kind of message");
    }
  }

  @Override
  public void wake() {
    Objects.requireNonNull(finish).wake();
  }

  private void onOpening(int slot, AnnealMessage.Opening theirs) {
    if (opening.hearOpening(slot, theirs.getValue(), theirs.getDocsId())) {
      opening.begin(docsId);
      advanceTo(1);
    }
  }

  private void onColor(int slot, AnnealMessage.Color color) {
    opening.hearColor(slot, color.getValue(), color.getColor());
    beginStageIfReady();
  }

  private void announceColor() {
    poll.hold(view.value());
    AnnealMessage.Builder message = AnnealMessage.newBuilder();
    message.getColorBuilder().setValue(view.value()).setColor(coloring.color());
    context.broadcast(message.build());
  }

  @Override
  public void send(int slot, PollMessage message) {
    context.send(slot, AnnealMessage.newBuilder().setPoll(message).build());
  }

  @Override
  public AnnealStage open(long[] census) {
    cooling = new CoolingSchedule(local.scoring(), census, effort);
    return cooling.firstStage();
  }

  @Override
  public AnnealStage decide(long[] scores, long[] counts) {
    return Objects.requireNonNull(cooling).nextStage(scores, counts);
  }

  @Override
  public void obey(AnnealStage order) {
    stage = order;
    stageIsDue = true;
    beginStageIfReady();
  }

  private void beginStageIfReady() {
    if (!stageIsDue || !coloring.isComplete()) {
      return;
    }
    stageIsDue = false;
    if (stage.getFinish()) {
      context.settle();
      advanceTo(FINISH_STEP);
      finish =
          GuidedAgent.finishing(
              local,
              poll.held(),
              new NestedContext<>(
                  context,
                  message -> AnnealMessage.newBuilder().setFinish(message).build(),
                  round));
      finish.start();
    } else if (stage.getSweeps() == 0) {
      // Nobody may move until the root has committed the last winner, which its next order proves.
      poll.submit(new int[0], new long[0], new long[0]);
    } else if (context.beginRound(++round)) {
      advanceTo(round);
      SplittableRandom random = new SplittableRandom(context.random(round, STREAM));
      if (population == null) {
        population = new Population(local, view, stage.getColdnessCount(), random);
      }
      population.begin(stage, random);
      sweeps = new Sweeps(stage.getSweeps(), local.degree(), coloring.earlierCount(), 0);
      proceed(population);
    }
  }

  private void onSweep(int slot, AnnealMessage.Sweep sweep) {
    Population replicas = Objects.requireNonNull(population);
    replicas.hear(slot, sweep);
    sweeps.hear();
    proceed(replicas);
  }

  private void proceed(Population replicas) {
    if (sweeps.isMyTurn()) {
      context.charge(local.loneOperations() * replicas.count());
      context.broadcast(
          AnnealMessage.newBuilder().setSweep(replicas.sweep().setStage(round)).build());
      sweeps.endTurn();
    }
    if (sweeps.isOver()) {
      boolean first = stage.getSourcesCount() == 0;
      context.charge((local.degree() + (first ? local.loneOperations() : 0)) * replicas.count());
      poll.submit(replicas.values(), replicas.shares(), first ? replicas.gaps() : new long[0]);
    }
  }
}
