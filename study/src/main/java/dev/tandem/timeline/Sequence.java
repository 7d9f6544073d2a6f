package dev.tandem.timeline;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.run.Result;
import dev.tandem.trace.TraceLog;
import dev.tandem.trace.TracedHandler;
import dev.tandem.trace.TracedMessage;
import dev.tandem.trace.TracedMove;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/**
 * What a message sequence chart shows of a small run. Times are nanoseconds, or thousandths of a
 * logic operation, and agents are indices into the list of names.
 *
 * @param timed false if the run's clock never advanced, so that times give only an order
 * @param until the time at which the chart ends
 * @param allMessages the run's {@code end_messages}
 */
@API(status = INTERNAL)
public record Sequence(
    String unit,
    boolean timed,
    long until,
    long allMessages,
    List<String> agents,
    List<Bar> handlers,
    List<Line> messages,
    List<Dot> moves) {
  /** More would not fit side by side. */
  public static final int MOST_AGENTS = 20;

  /** Of messages, of handlers and of moves. */
  public static final int MOST_DRAWN = 2000;

  /** A handler. */
  public record Bar(int agent, long start, long end, boolean critical) {}

  /** How a message is drawn. AFTER is one that the result's {@code messages} leaves out. */
  public enum Stroke {
    PLAIN,
    CRITICAL,
    AFTER,
    DROPPED,
    UNHANDLED
  }

  /** A message between owners. */
  public record Line(int from, int to, long sent, long arrived, Stroke stroke, String kind) {}

  /** A move, which is the last if it gave the result. */
  public record Dot(int agent, long time, List<String> values, boolean last) {}

  /** Empty unless the run is small, was traced and began. */
  public static Optional<Sequence> of(Result result) {
    return result
        .trace()
        .filter(log -> !log.handlers().isEmpty())
        .filter(log -> result.plan().problem().variables().size() <= MOST_AGENTS)
        .map(log -> of(new Timeline(result)));
  }

  private static Sequence of(Timeline timeline) {
    TraceLog log = timeline.log;
    Layout layout = timeline.layout;
    long until = Math.max(layout.last(), layout.of(log.endTime()));
    until =
        Math.min(until, beforeTooMany(timeline.arrows.stream().mapToLong(Timeline.Arrow::sent)));
    until = Math.min(until, beforeTooMany(log.moves().stream().mapToLong(layout::mark)));
    // Handlers that no arrow leads to, which timers and the messages within an owner call.
    until =
        Math.min(
            until,
            beforeTooMany(
                IntStream.range(0, log.handlers().size())
                    .filter(index -> !isArrowsEnd(log, index))
                    .mapToLong(layout::start)));
    long end = until;
    return new Sequence(
        timeline.result.plan().clock().unit(),
        log.endTime() > 0,
        end,
        timeline.result.end().messages(),
        IntStream.range(0, timeline.agents()).mapToObj(timeline::name).toList(),
        IntStream.range(0, log.handlers().size())
            .filter(index -> layout.start(index) <= end)
            .mapToObj(
                index ->
                    new Bar(
                        log.handlers().get(index).agent(),
                        layout.start(index),
                        layout.end(index),
                        timeline.chain.has(index)))
            .toList(),
        timeline.arrows.stream()
            .filter(arrow -> arrow.sent() <= end)
            .map(arrow -> line(timeline, arrow))
            .toList(),
        IntStream.range(0, log.moves().size())
            .filter(index -> layout.mark(log.moves().get(index)) <= end)
            .mapToObj(index -> dot(timeline, index))
            .toList());
  }

  private static long beforeTooMany(LongStream times) {
    return times.sorted().skip(MOST_DRAWN).map(time -> time - 1).findFirst().orElse(Long.MAX_VALUE);
  }

  private static boolean isArrowsEnd(TraceLog log, int index) {
    TracedHandler handler = log.handlers().get(index);
    return handler.trigger() == TracedHandler.Trigger.MESSAGE
        && log.messages().get(handler.cause()).counted();
  }

  private static Line line(Timeline timeline, Timeline.Arrow arrow) {
    Stroke stroke =
        switch (arrow.fate()) {
          case DROPPED -> Stroke.DROPPED;
          case UNHANDLED -> Stroke.UNHANDLED;
          case HANDLED ->
              arrow.critical() ? Stroke.CRITICAL : arrow.inMessages() ? Stroke.PLAIN : Stroke.AFTER;
        };
    TracedMessage message = arrow.message();
    long due = arrow.sent() + timeline.layout.of(message.delay());
    return new Line(
        arrow.from(),
        message.to(),
        arrow.sent(),
        stroke == Stroke.UNHANDLED ? due : arrow.arrived(),
        stroke,
        timeline.kinds.of(message.opening()).name());
  }

  private static Dot dot(Timeline timeline, int index) {
    TracedMove move = timeline.log.moves().get(index);
    return new Dot(
        timeline.log.handlers().get(move.handler()).agent(),
        timeline.layout.mark(move),
        timeline.describe(move),
        index == timeline.lastImprovement);
  }
}
