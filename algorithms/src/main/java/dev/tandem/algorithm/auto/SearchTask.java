package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.proto.v1.SearchStage;

/** A stage of the search, after which the agent reports how its moves changed each replica. */
record SearchTask(Task.Host host, ReplicaSearch search, SearchStage stage, long random)
    implements Task {
  /** The changes, and each replica's lot for the centre of its next region. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Report(Tally changes, long[] lots) {
    PollReport encode() {
      return new PollReport(changes.numbers(), lots);
    }

    static Report decode(SearchStage stage, PollReport report) {
      return new Report(new Tally(stage, report.sums()), report.maxima());
    }
  }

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
      host.report(new Report(search.changes(), search.lots()).encode());
    }
  }
}
