package dev.tandem.algorithm.lamdls2guided;

/**
 * A move's claim to go first. Both agents of a pair make the same bid, and all other bids differ:
 * freedom from deadlock rests on this one total order.
 *
 * @param ticket breaks ties at random, since index order would take n hops on a chain
 * @param low the lower index of the two agents, which are the same in a lone move
 */
record Bid(long gain, int ticket, int low, int high) {
  static Bid of(long gain, int ticket, int agent, int partner) {
    return new Bid(gain, ticket, Math.min(agent, partner), Math.max(agent, partner));
  }

  boolean beats(Bid other) {
    if (gain != other.gain) {
      return gain > other.gain;
    }
    if (ticket != other.ticket) {
      return ticket > other.ticket;
    }
    return low != other.low ? low < other.low : high < other.high;
  }

  int partnerOf(int agent) {
    return agent == low ? high : low;
  }
}
