package dev.tandem.algorithm.auto.shop;

import static dev.tandem.algorithm.auto.shop.Times.HEAD;
import static dev.tandem.algorithm.auto.shop.Times.NONE;
import static dev.tandem.algorithm.auto.shop.Times.TAIL;

import dev.tandem.proto.v1.ShopBrief;
import dev.tandem.proto.v1.ShopBrief.Kind;
import dev.tandem.proto.v1.ShopOrder;
import dev.tandem.proto.v1.ShopReport;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** An owner's tasks, with their precedences and costs. It works out their heads and tails. */
final class OwnedTasks implements Times.Receiver {
  private static final class OwnedTask {
    final ShopBrief.Task given;
    final boolean costed;
    final List<Link> links = new ArrayList<>();

    // By side.
    final long[] times = new long[2];
    final long[] floors = new long[2];
    final int[] waiting = new int[2];

    long held;
    long earliest;

    OwnedTask(ShopBrief.Task given) {
      this.given = given;
      this.costed = isCosted(given);
      floors[HEAD] = given.getRelease();
    }
  }

  private static final class Link {
    final OwnedTask task;
    final boolean toMachine;

    /** The side of the times that a precedence brings in. It takes out the other side's. */
    final int inward;

    final int slot;
    final int port;
    final long lag;

    // What it last brought, by side.
    final long[] sources = {NONE, NONE};
    final long[] reaches = {NONE, NONE};

    Link(OwnedTask task, ShopBrief.Link given, int slot) {
      this.task = task;
      this.toMachine = given.getKind() == Kind.MACHINE;
      this.inward = given.getKind() == Kind.PREDECESSOR ? HEAD : TAIL;
      this.slot = slot;
      this.port = given.getPort();
      this.lag = given.getLag();
    }
  }

  private final Times out;
  private final List<OwnedTask> tasks;
  private final List<Link> links = new ArrayList<>();
  private int awaited;
  private boolean auditing;
  private int brokenPrecedences;

  OwnedTasks(ShopBrief brief, Times out) {
    this.out = out;
    this.tasks = brief.getTasksList().stream().map(OwnedTask::new).toList();
    for (ShopBrief.Link given : brief.getLinksList()) {
      Link link = new Link(tasks.get(given.getTask()), given, out.slotOf(given.getAgent()));
      links.add(link);
      link.task.links.add(link);
    }
    awaited = tasks.size();
  }

  static boolean isCosted(ShopBrief.Task task) {
    return score(task, task.getDeadline()) > score(task, task.getRelease());
  }

  private static long score(ShopBrief.Task task, long start) {
    return task.getScoresCount() == 0 ? 0 : task.getScores((int) (start - task.getFirst()));
  }

  /** The last start that scores less than this, or the time before the release if none does. */
  private static long lastBelow(ShopBrief.Task task, long score) {
    long low = task.getRelease() - 1;
    long high = task.getDeadline();
    while (low < high) {
      long middle = (low + high + 1) >> 1;
      if (score(task, middle) < score) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  void startFrom(int variable, int value) {
    for (OwnedTask task : tasks) {
      if (task.given.getVariable() == variable) {
        task.held = task.given.getFirst() + value;
        awaited--;
      }
    }
  }

  int[] variables() {
    return tasks.stream().mapToInt(task -> task.given.getVariable()).toArray();
  }

  /** Holds the heads as starts, and returns their values. */
  int[] adoptHeads() {
    tasks.forEach(task -> task.held = task.times[HEAD]);
    return tasks.stream().mapToInt(task -> (int) (task.held - task.given.getFirst())).toArray();
  }

  void aim(ShopOrder order, SplittableRandom random) {
    for (OwnedTask task : tasks) {
      ShopBrief.Task given = task.given;
      long due = given.getDeadline();
      if (order.getAim() == ShopOrder.Aim.ENDS) {
        due = task.costed ? 0 : -NONE;
      } else if (task.costed && order.getAim() == ShopOrder.Aim.CHEAPER) {
        due = lastBelow(given, score(given, task.held));
      } else if (task.costed && order.getAim() == ShopOrder.Aim.NEAR_HELD) {
        long near = task.held + random.nextLong(-order.getSpread(), order.getSpread() + 1);
        due = lastBelow(given, score(given, Math.max(task.earliest, Math.min(due, near))) + 1);
      }
      task.floors[TAIL] = -due;
    }
  }

  /** Begins to find anew each head or tail that is at least {@code from}. */
  void refresh(int side, long from, boolean withMachines) {
    auditing = false;
    for (OwnedTask task : tasks) {
      if (task.times[side] >= from) {
        for (Link link : task.links) {
          if (link.toMachine ? withMachines : link.inward == side && link.sources[side] >= from) {
            task.waiting[side]++;
            awaited++;
          }
        }
        if (task.waiting[side] == 0) {
          resolve(task, side);
        }
      }
    }
  }

  /** Begins to check the starts that are held, or else the heads cut off at their deadlines. */
  void audit(boolean held) {
    auditing = true;
    brokenPrecedences = 0;
    for (OwnedTask task : tasks) {
      long start = held ? task.held : Math.min(task.times[HEAD], task.given.getDeadline());
      task.times[HEAD] = start;
      for (Link link : task.links) {
        if (link.inward == HEAD) {
          awaited++;
        } else {
          out.post(link.slot, link.port, link.toMachine, HEAD, start, start + link.lag);
        }
      }
    }
  }

  @Override
  public void hear(int port, int side, long source, long reach) {
    Link link = links.get(port);
    link.sources[side] = source;
    link.reaches[side] = reach;
    awaited--;
    if (auditing) {
      brokenPrecedences += reach > link.task.times[HEAD] ? 1 : 0;
    } else if (--link.task.waiting[side] == 0) {
      resolve(link.task, side);
    }
  }

  /** Tells the task's followers its time, and each keeper what it would be but for that machine. */
  private void resolve(OwnedTask task, int side) {
    long time = task.floors[side];
    for (Link link : task.links) {
      time = Math.max(time, link.reaches[side]);
    }
    task.times[side] = time;
    for (int i = 0; i < task.links.size(); i++) {
      Link link = task.links.get(i);
      if (link.toMachine) {
        long source = NONE;
        long reach = task.floors[side];
        for (int other = 0; other < task.links.size(); other++) {
          if (other != i) {
            source = Math.max(source, task.links.get(other).sources[side]);
            reach = Math.max(reach, task.links.get(other).reaches[side]);
          }
        }
        out.post(link.slot, link.port, true, side, source, reach);
      } else if (link.inward != side) {
        out.post(link.slot, link.port, false, side, time, time + link.lag);
      }
    }
  }

  boolean isComplete() {
    return awaited == 0;
  }

  void reportSchedule(ShopReport.Builder report) {
    long lateness = NONE;
    long score = 0;
    for (OwnedTask task : tasks) {
      long head = task.times[HEAD];
      lateness = Math.max(lateness, head + task.times[TAIL]);
      if (head > task.given.getDeadline()) {
        report.setOverdue(true);
      } else {
        score += score(task.given, head);
      }
    }
    report.setLateness(lateness).setScore(score);
  }

  /** Notes the heads that the precedences alone give. */
  void noteEarliest() {
    tasks.forEach(task -> task.earliest = task.times[HEAD]);
  }

  /** Reports the audited starts, with the least score if no costed task starts before a time. */
  void reportAudit(ShopReport.Builder report, long leastEnd, long hardWeight) {
    long score = brokenPrecedences * hardWeight;
    long bound = 0;
    int broken = brokenPrecedences;
    for (OwnedTask task : tasks) {
      ShopBrief.Task given = task.given;
      long start = task.times[HEAD];
      score += score(given, start);
      broken += start < given.getRelease() || start > given.getDeadline() ? 1 : 0;
      bound += score(given, Math.min(given.getDeadline(), Math.max(task.earliest, leastEnd)));
    }
    report.setScore(score).setBroken(broken).setBound(bound);
  }
}
