package dev.tandem.groupsearch;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * A new value for each of some agents.
 *
 * @param gain by how much the total score would fall; above zero
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
@API(status = INTERNAL)
public record GroupMove(int[] agents, int[] values, long gain) {
  public boolean includes(int agent) {
    return valueOf(agent, -1) >= 0;
  }

  /** An agent's new value, or {@code otherwise} if it is not in the group. */
  public int valueOf(int agent, int otherwise) {
    for (int i = 0; i < agents.length; i++) {
      if (agents[i] == agent) {
        return values[i];
      }
    }
    return otherwise;
  }
}
