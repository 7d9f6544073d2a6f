package dev.tandem.optimality;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.function.IntConsumer;
import org.apiguardian.api.API;

/** A set of agents that is emptied in time that follows its members, not the problem's size. */
@API(status = INTERNAL)
public final class AgentSet {
  private final boolean[] isMember;
  private final int[] members;
  private int size;

  public AgentSet(int agents) {
    this.isMember = new boolean[agents];
    this.members = new int[agents];
  }

  public void add(int agent) {
    if (!isMember[agent]) {
      isMember[agent] = true;
      members[size++] = agent;
    }
  }

  /** The lowest will be drained first. */
  public void addAll() {
    for (int agent = members.length - 1; agent >= 0; agent--) {
      add(agent);
    }
  }

  /** Removes each member, and gives it to the action. */
  public void drain(IntConsumer action) {
    while (size > 0) {
      int agent = members[--size];
      isMember[agent] = false;
      action.accept(agent);
    }
  }
}
