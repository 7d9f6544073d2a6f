package dev.tandem.toolkit.treepoll;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.protobuf.UInt32Value;
import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.PollMessage;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The anytime scheme of Zivan, Okamoto and Peled (2014), for a search in synchronous rounds whose
 * cost may rise. Polls in the background add up each round's score, and the root commits the first
 * round with the lowest. Where polls begin and end depends on the delays; which round wins does
 * not.
 *
 * <p>The search itself commits nothing, and asks for no round past the limit. The agent is finished
 * here, after the poll that covers the last round.
 */
@API(status = INTERNAL)
public final class AnytimePoll implements TreePoll.Host<UInt32Value> {
  /** Bounds the size of a report. */
  private static final int MOST_ROUNDS = 10_000;

  private static final long[] NOTHING = {};

  private record Outcome(int value, long share) {}

  private final Context<?> context;
  private final BiConsumer<Integer, PollMessage> link;
  private final TreePoll<UInt32Value> poll;
  private final ArrayDeque<Outcome> unpolled = new ArrayDeque<>();

  /** The start counts as a round. */
  private long roundsLeft;

  /** How many rounds the root has asked for; zero once they are submitted. */
  private int ordered;

  public AnytimePoll(
      LocalProblem local, int value, Context<?> context, BiConsumer<Integer, PollMessage> link) {
    this.context = context;
    this.link = link;
    this.poll = new TreePoll<>(local, NOTHING, context, UInt32Value.parser(), this);
    poll.hold(value);
  }

  public void start() {
    roundsLeft = Math.max(0, context.roundLimit()) + 1L;
    poll.start();
  }

  /** Takes the agent's value and its share of the score: at the start, and after each round. */
  public void add(int value, long share) {
    unpolled.add(new Outcome(value, share));
    submitIfReady();
  }

  public void receive(int slot, PollMessage message) {
    poll.receive(slot, message);
  }

  private void submitIfReady() {
    if (ordered == 0 || unpolled.size() < ordered) {
      return;
    }
    List<Outcome> outcomes = Stream.generate(unpolled::remove).limit(ordered).toList();
    roundsLeft -= ordered;
    ordered = 0;
    poll.submit(
        outcomes.stream().mapToInt(Outcome::value).toArray(),
        outcomes.stream().mapToLong(Outcome::share).toArray(),
        NOTHING);
  }

  @Override
  public void send(int slot, PollMessage message) {
    link.accept(slot, message);
  }

  @Override
  public UInt32Value open(long[] census) {
    return decide(NOTHING, NOTHING);
  }

  /** An order is the number of rounds that the next poll covers. Zero ends the polling. */
  @Override
  public UInt32Value decide(long[] scores, long[] counts) {
    return UInt32Value.of((int) Math.min(roundsLeft, Math.min(unpolled.size() + 1, MOST_ROUNDS)));
  }

  @Override
  public void obey(UInt32Value order) {
    ordered = order.getValue();
    if (ordered == 0) {
      context.finish();
    }
    submitIfReady();
  }
}
