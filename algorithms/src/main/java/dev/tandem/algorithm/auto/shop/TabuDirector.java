package dev.tandem.algorithm.auto.shop;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.auto.budget.SearchBudget;
import dev.tandem.proto.v1.ShopBrief;
import dev.tandem.proto.v1.ShopOffer;
import dev.tandem.proto.v1.ShopOrder;
import dev.tandem.proto.v1.ShopOrder.Aim;
import dev.tandem.proto.v1.ShopOrder.Pass;
import dev.tandem.proto.v1.ShopReport;
import java.util.Comparator;
import java.util.SplittableRandom;

/**
 * Decides each step from the planners' totals and offers. The search always lowers the greatest
 * lateness. Tasks are first due at their deadlines. Once those are met, a single costed task is due
 * sooner than in the best schedule; several are due at times drawn near theirs, anew at each
 * restart.
 */
final class TabuDirector {
  private static final String METHOD = "tabu search on the critical path of a job shop";
  private static final int STEPS_PER_ROUND = 20;

  /** A step sends about two messages for each task, each as dear as some hundred look-ups. */
  private static final double WORK_PER_TASK = 400;

  /** The steps without progress before a restart, for each task and at most. */
  private static final int PATIENCE_PER_TASK = 20;

  private static final int MOST_PATIENCE = 4000;

  /** The same where due times are drawn. */
  private static final int DRAWN_PATIENCE = 12;

  private static final int MOST_KICKS = 6;

  private static final Comparator<ShopOffer> BEST_FIRST =
      Comparator.comparingLong((ShopOffer offer) -> -offer.getLateness())
          .thenComparing(ShopOffer::getTabu)
          .thenComparingLong(ShopOffer::getEstimate)
          .thenComparingInt(ShopOffer::getLot)
          .thenComparingInt(ShopOffer::getKeeper);

  private enum State {
    GATHERING,
    RELAXING,
    AUDITING_START,
    SEARCHING,
    RETURNING,
    AUDITING_END
  }

  private final ShopBrief brief;
  private final Context<?> context;
  private final SearchBudget budget;
  private final SplittableRandom random;
  private State state = State.GATHERING;
  private ShopReport.Builder total = noReports();
  private int heard;
  private long load;
  private long bound;

  // The assignment that the agents hold.
  private long score;
  private boolean feasible;

  /** The least lateness under the present due times. */
  private long leastLateness;

  private int steps;
  private int progressAt;
  private int kicks;

  TabuDirector(ShopBrief brief, double effort, Context<?> context, SplittableRandom random) {
    this.brief = brief;
    this.context = context;
    this.budget = new SearchBudget(context, effort);
    this.random = random;
  }

  private static ShopReport.Builder noReports() {
    return ShopReport.newBuilder().setLateness(Times.NONE);
  }

  static void keepBetter(ShopReport.Builder report, ShopOffer offer) {
    if (!report.hasOffer() || BEST_FIRST.compare(offer, report.getOffer()) < 0) {
      report.setOffer(offer);
    }
  }

  void hear(ShopReport report) {
    heard++;
    total
        .setLateness(Math.max(total.getLateness(), report.getLateness()))
        .setScore(total.getScore() + report.getScore())
        .setOverdue(total.getOverdue() || report.getOverdue())
        .setBroken(total.getBroken() + report.getBroken())
        .setBound(total.getBound() + report.getBound())
        .setLoad(Math.max(total.getLoad(), report.getLoad()));
    if (report.hasOffer()) {
      keepBetter(total, report.getOffer());
    }
  }

  boolean hasHeardAll() {
    return heard == brief.getPlanners();
  }

  ShopOrder next() {
    ShopReport all = total.build();
    total = noReports();
    heard = 0;
    ShopOrder.Builder order = ShopOrder.newBuilder();
    switch (state) {
      case GATHERING -> {
        context.describeMethod(METHOD);
        state = State.RELAXING;
        order.setAim(Aim.ENDS).setPass(Pass.RELAX);
      }
      case RELAXING -> {
        load = all.getLoad();
        state = State.AUDITING_START;
        order.setPass(Pass.AUDIT_HELD);
        order.setLeastEnd(brief.getCostedTasks() == 1 ? all.getLateness() : Times.NONE);
      }
      case AUDITING_START -> begin(all, order);
      case SEARCHING -> search(all, order);
      case RETURNING -> {
        state = State.AUDITING_END;
        order.setPass(Pass.AUDIT_HEADS);
      }
      case AUDITING_END -> order.setCommit(all.getScore() < score).setPass(Pass.STOP);
    }
    return order.build();
  }

  /** Goes on from the order of the starting values if they are feasible. */
  private void begin(ShopReport all, ShopOrder.Builder order) {
    score = all.getScore();
    feasible = all.getBroken() == 0;
    bound = all.getBound();
    context.proveBound(bound);
    state = State.SEARCHING;
    aim(order.setSave(feasible).setRestore(!feasible));
    if (score == bound || !beginRound()) {
      order.setPass(Pass.STOP);
    }
  }

  private boolean drawsDueTimes() {
    return feasible && brief.getCostedTasks() > 1;
  }

  private void aim(ShopOrder.Builder order) {
    order.setAim(drawsDueTimes() ? Aim.NEAR_HELD : feasible ? Aim.CHEAPER : Aim.DEADLINES);
    if (drawsDueTimes()) {
      order.setSpread(1 + (random.nextLong(load + 1) >> random.nextInt(4)));
    }
    leastLateness = Long.MAX_VALUE;
    order.setAspiration(Times.NONE);
  }

  private void search(ShopReport all, ShopOrder.Builder order) {
    steps++;
    if (!all.getOverdue() && all.getScore() < score) {
      score = all.getScore();
      feasible = true;
      kicks = 0;
      budget.improved();
      aim(order.setCommit(true).setSave(true));
    } else {
      moveOrRestart(all, order);
    }
    if (score == bound) {
      order.setPass(Pass.STOP);
    } else if (steps % STEPS_PER_ROUND == 0 && !nextRound()) {
      // With no feasible schedule, the least late one may still break less than the start does.
      state = State.RETURNING;
      order.clearMove().setRestore(true).setPass(feasible ? Pass.STOP : Pass.SCHEDULE);
    }
  }

  private void moveOrRestart(ShopReport all, ShopOrder.Builder order) {
    boolean drawn = drawsDueTimes();
    if (all.getLateness() < leastLateness) {
      leastLateness = all.getLateness();
      progressAt = steps;
      if (!drawn) {
        order.setSave(true);
        budget.improved();
      }
    }
    order.setAspiration(leastLateness);
    boolean canMove = all.hasOffer() && all.getOffer().getLateness() == all.getLateness();
    int patience = Math.min(MOST_PATIENCE, PATIENCE_PER_TASK * brief.getAllTasks());
    if (canMove && steps - progressAt < (drawn ? DRAWN_PATIENCE : patience)) {
      order.setMove(all.getOffer());
    } else if (drawn) {
      aim(order.setRestore(true));
    } else {
      order.setRestore(true);
      progressAt = steps;
      kicks = 1 + random.nextInt(MOST_KICKS);
    }
    order.setKick(kicks > 0);
    kicks = Math.max(0, kicks - 1);
  }

  private boolean nextRound() {
    budget.endStage();
    return !budget.isSpent(feasible) && beginRound();
  }

  private boolean beginRound() {
    int round = steps / STEPS_PER_ROUND + 1;
    budget.reachedRound(round);
    budget.beginStage(STEPS_PER_ROUND * WORK_PER_TASK * brief.getAllTasks());
    return round <= context.roundLimit() && context.beginRound(round);
  }
}
