package dev.tandem.algorithm.auto.shop;

import static dev.tandem.algorithm.auto.shop.Times.HEAD;
import static dev.tandem.algorithm.auto.shop.Times.TAIL;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.proto.v1.ShopBrief;
import dev.tandem.proto.v1.ShopMessage;
import dev.tandem.proto.v1.ShopOffer;
import dev.tandem.proto.v1.ShopOrder;
import dev.tandem.proto.v1.ShopReport;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The agent that plans an owner's tasks, and keeps some machines. In each step it carries out the
 * director's order, and reports once it has every time that it awaits. Nothing depends on the order
 * in which they come.
 */
final class ShopPlanner extends StepAgent<AutoMessage> {
  /** A director that never waits for a message lets others run after so many steps. */
  private static final int STEPS_PER_TURN = 64;

  private record Port(KeptMachine machine, int seat) {}

  private final LocalProblem local;
  private final ShopBrief brief;
  private final Context<AutoMessage> context;
  private final SplittableRandom random;
  private final Times times;
  private final OwnedTasks tasks;
  private final List<KeptMachine> machines = new ArrayList<>();
  private final List<BlockMoves> moves = new ArrayList<>();
  private final List<Port> ports = new ArrayList<>();
  private final Times.Receiver seats = this::hearAtSeat;
  private final @Nullable TabuDirector director;
  private ShopOrder order = ShopOrder.getDefaultInstance();
  private int step;
  private boolean reported;

  ShopPlanner(
      LocalProblem local, ShopBrief brief, int value, double effort, Context<AutoMessage> context) {
    this.local = local;
    this.brief = brief;
    this.context = context;
    this.random = new SplittableRandom(context.random(0, 0));
    this.times = new Times(local);
    this.tasks = new OwnedTasks(brief, times);
    tasks.startFrom(local.id(), value);
    for (ShopBrief.Machine given : brief.getMachinesList()) {
      KeptMachine machine = new KeptMachine(given, times);
      machines.add(machine);
      moves.add(new BlockMoves(machine.order, random.split()));
      for (int seat = 0; seat < given.getSeatsCount(); seat++) {
        ports.add(new Port(machine, seat));
      }
    }
    this.director =
        brief.getDirector() == local.id()
            ? new TabuDirector(brief, effort, context, random.split())
            : null;
  }

  @Override
  public void start() {
    proceed();
  }

  @Override
  public void wake() {
    proceed();
  }

  @Override
  protected long stepOf(AutoMessage message) {
    return message.getShop().getStep();
  }

  @Override
  protected void handle(int slot, AutoMessage wrapped) {
    ShopMessage message = wrapped.getShop();
    if (message.hasOrder()) {
      obey(message.getOrder());
    } else if (message.hasStart()) {
      tasks.startFrom(local.neighbor(slot), message.getStart());
    } else if (message.hasReport() && director != null) {
      director.hear(message.getReport());
    } else {
      Times.deliver(message, tasks, seats);
    }
    proceed();
  }

  private void hearAtSeat(int port, int side, long source, long reach) {
    ports.get(port).machine().hear(ports.get(port).seat(), side, source, reach);
  }

  private void proceed() {
    for (int turn = 0; turn < STEPS_PER_TURN; turn++) {
      times.flush(step, tasks, seats, context);
      if (!reported && isComplete()) {
        reported = true;
        if (director != null) {
          director.hear(report());
        } else {
          context.send(local.slotOf(brief.getDirector()), wrap(message().setReport(report())));
        }
      }
      if (director == null || !director.hasHeardAll()) {
        return;
      }
      ShopOrder next = director.next();
      AutoMessage message = wrap(message().setOrder(next));
      brief.getDirectedList().forEach(planner -> context.send(local.slotOf(planner), message));
      obey(next);
    }
    context.wakeAfter(1);
  }

  private boolean isComplete() {
    boolean complete = tasks.isComplete();
    for (int i = 0; complete && i < machines.size(); i++) {
      complete = machines.get(i).isComplete();
    }
    return complete;
  }

  private ShopMessage.Builder message() {
    return ShopMessage.newBuilder().setStep(step);
  }

  private static AutoMessage wrap(ShopMessage.Builder message) {
    return AutoMessage.newBuilder().setShop(message).build();
  }

  private void obey(ShopOrder next) {
    order = next;
    advanceTo(++step);
    reported = false;
    context.charge(brief.getLinksCount() + ports.size() + 1L);
    if (order.getCommit()) {
      context.commitShare(step, brief.getPlanners(), tasks.variables(), tasks.adoptHeads());
    }
    if (order.getSave()) {
      machines.forEach(KeptMachine::save);
    }
    if (order.getRestore()) {
      machines.forEach(KeptMachine::restore);
      moves.forEach(BlockMoves::forget);
    }
    if (order.getAim() != ShopOrder.Aim.UNCHANGED) {
      tasks.aim(order, random);
    }
    switch (order.getPass()) {
      case SCHEDULE -> schedule();
      case RELAX -> {
        machines.forEach(machine -> machine.collect(2));
        tasks.refresh(HEAD, Long.MIN_VALUE, false);
        tasks.refresh(TAIL, Long.MIN_VALUE, false);
      }
      case AUDIT_HELD, AUDIT_HEADS -> {
        machines.forEach(machine -> machine.collect(1));
        tasks.audit(order.getPass() == ShopOrder.Pass.AUDIT_HELD);
      }
      default -> {
        reported = true;
        context.finish();
      }
    }
  }

  /**
   * After a move, only the heads from its first task on can change, and the tails up to its last.
   */
  private void schedule() {
    ShopOffer move = order.getMove();
    if (order.hasMove() && move.getKeeper() == local.id()) {
      moves.get(move.getMachine()).makeOffered();
    }
    refresh(HEAD, order.hasMove() ? move.getHeadsFrom() : Long.MIN_VALUE);
    refresh(TAIL, order.hasMove() ? move.getTailsFrom() : Long.MIN_VALUE);
  }

  private void refresh(int side, long from) {
    tasks.refresh(side, from, true);
    machines.forEach(machine -> machine.refresh(side, from));
  }

  private ShopReport report() {
    ShopReport.Builder report = ShopReport.newBuilder();
    if (step > 0) {
      switch (order.getPass()) {
        case SCHEDULE -> reportOffer(report);
        case RELAX -> reportBound(report);
        default -> reportAudit(report);
      }
    }
    return report.build();
  }

  private void reportOffer(ShopReport.Builder report) {
    tasks.reportSchedule(report);
    for (int machine = 0; machine < moves.size(); machine++) {
      ShopOffer.Builder offer = moves.get(machine).offer(step, order).orElse(null);
      if (offer != null) {
        TabuDirector.keepBetter(report, offer.setKeeper(local.id()).setMachine(machine).build());
      }
    }
  }

  /** Also saves a first order, by the middle of each task's window, which can have no cycle. */
  private void reportBound(ShopReport.Builder report) {
    tasks.noteEarliest();
    tasks.reportSchedule(report);
    for (KeptMachine machine : machines) {
      machine.sortBy(seat -> seat.times[HEAD]);
      report.setLateness(Math.max(report.getLateness(), machine.bound()));
      report.setLoad(Math.max(report.getLoad(), machine.load()));
      machine.sortBy(seat -> seat.times[HEAD] - seat.times[TAIL]);
      machine.save();
    }
  }

  private void reportAudit(ShopReport.Builder report) {
    long hardWeight = local.scoring().hardWeight();
    tasks.reportAudit(report, order.getLeastEnd(), hardWeight);
    for (KeptMachine machine : machines) {
      machine.sortBy(seat -> seat.times[HEAD]);
      if (machine.overlaps()) {
        report.setBroken(report.getBroken() + 1).setScore(report.getScore() + hardWeight);
      }
    }
  }
}
