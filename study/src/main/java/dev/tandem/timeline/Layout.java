package dev.tandem.timeline;

import dev.tandem.run.Clock;
import dev.tandem.trace.TraceLog;
import dev.tandem.trace.TracedEpoch;
import dev.tandem.trace.TracedHandler;
import dev.tandem.trace.TracedMessage;
import dev.tandem.trace.TracedMove;
import java.util.Arrays;
import java.util.List;

/**
 * Where a trace's events are drawn, in nanoseconds; a logic operation takes a microsecond. A viewer
 * ties an arrow to the slice that is open at its time, but in the simulator many handlers share one
 * instant and take no time. So each event is put a few nanoseconds after whatever must precede it.
 */
final class Layout {
  /** More than a viewer loses by reading times as floating-point microseconds. */
  static final long STEP = 4;

  private final long scale;
  private final long[] starts;
  private final long[] lastSends;
  private final long[] ends;

  Layout(TraceLog log, Clock clock, int agents) {
    List<TracedHandler> handlers = log.handlers();
    this.scale = clock == Clock.NCLO ? 1000 : 1;
    this.starts = new long[handlers.size()];
    this.lastSends = new long[handlers.size()];
    this.ends = new long[handlers.size()];
    for (TracedMessage message : log.messages()) {
      lastSends[message.handler()] = Math.max(lastSends[message.handler()], of(message.sentAt()));
    }
    long[] lastMoves = new long[handlers.size()];
    for (TracedMove move : log.moves()) {
      lastMoves[move.handler()] = Math.max(lastMoves[move.handler()], of(move.time()));
    }
    long[] free = new long[agents];
    for (int index = 0; index < starts.length; index++) {
      TracedHandler handler = handlers.get(index);
      long start = Math.max(of(handler.start()), free[handler.agent()]);
      if (handler.trigger() == TracedHandler.Trigger.MESSAGE) {
        start = Math.max(start, sent(log.messages().get(handler.cause())) + STEP);
      }
      starts[index] = start;
      lastSends[index] = Math.max(lastSends[index], start + STEP);
      long returned = handler.end() == TraceLog.NONE ? epochEnd(log, handler) : handler.end();
      ends[index] =
          Math.max(of(returned), Math.max(lastSends[index] + STEP, lastMoves[index]) + STEP);
      free[handler.agent()] = ends[index] + STEP;
    }
  }

  private static long epochEnd(TraceLog log, TracedHandler handler) {
    return log.epochs().stream()
        .mapToLong(TracedEpoch::end)
        .filter(end -> end >= handler.start())
        .findFirst()
        .orElse(handler.start());
  }

  long of(long ticks) {
    return ticks * scale;
  }

  long start(int handler) {
    return starts[handler];
  }

  long end(int handler) {
    return ends[handler];
  }

  long sent(TracedMessage message) {
    return Math.max(of(message.sentAt()), starts[message.handler()] + STEP);
  }

  /** After its handler's last send, or Perfetto would tie that arrow to the mark. */
  long mark(TracedMove move) {
    return Math.max(of(move.time()), lastSends[move.handler()] + STEP);
  }

  long last() {
    return Arrays.stream(ends).max().orElse(0);
  }
}
