package dev.tandem.algorithm.auto;

/** One way of searching, which the root applies to some of the replicas. */
interface Strategy {
  /** Sets the next turn of each of its replicas, given how the last one went. */
  void plan();
}
