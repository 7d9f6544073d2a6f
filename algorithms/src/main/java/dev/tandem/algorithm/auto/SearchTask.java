package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.replicas.ReplicaSearch;
import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.proto.v1.SearchStage;

/** A stage of the search, after which the agent reports how its moves changed each replica. */
record SearchTask(Task.Post post, ReplicaSearch search, SearchStage stage, long random)
    implements Task {
  @Override
  public void start() {
    reportIf(search.begin(stage, random));
  }

  @Override
  public void receive(int slot, AutoMessage message) {
    reportIf(search.hear(slot, message.getSweep()));
  }

  private void reportIf(boolean over) {
    if (over) {
      post.report(search.changes(), search.lots());
    }
  }
}
