package dev.tandem.host;

import dev.tandem.loop.Loop;
import dev.tandem.loop.Watchdog;
import dev.tandem.problem.InputException;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.Envelope;
import dev.tandem.shim.DelayLine;
import dev.tandem.shim.Shim;
import dev.tandem.stream.Inlet;
import dev.tandem.stream.Outlet;
import dev.tandem.stream.Pipe;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The links to and from one node, and the outbox that waits for the first. A node is also its own
 * peer, so that messages take the same path whether or not their ends share a JVM.
 */
final class Peer {
  /** Waiting for a link instead could deadlock two nodes, so a flood fails the run. */
  private static final long MAX_OUTBOX_BYTES = Runtime.getRuntime().maxMemory() / 4;

  /** Where batches go. */
  @FunctionalInterface
  interface Receiver {
    /** Returns false, taking nothing, if an envelope cannot have come from that peer. */
    boolean deliver(Peer from, Batch batch, Runnable consumed);
  }

  /** What a peer needs of its run. */
  interface Listener extends Receiver {
    void linkUp();

    void linkDown(int node, String cause);
  }

  /** How the other node is linked to this one. */
  enum Role {
    /** Each opens a stream for what it sends. */
    ONE_WAY,
    /** It opens one stream for both. */
    CALLER,
    /** This node opens one stream for both. */
    CALLED
  }

  final Role role;
  private final int node;
  private final Shim shim;
  private final Listener listener;
  private final ArrayDeque<Envelope> outbox = new ArrayDeque<>();
  private long outboxBytes;
  private @Nullable Outlet<Batch> outgoing;
  private @Nullable IncomingLink incoming;

  private int silentTicks;
  private boolean gone;
  private long shortestTransitNanos = Long.MAX_VALUE;

  Peer(int node, Role role, Shim shim, Listener listener) {
    this.role = role;
    this.node = node;
    this.shim = shim;
    this.listener = listener;
  }

  int node() {
    return node;
  }

  /** Links a node to itself. */
  void loopBack() {
    Loop loop = shim.loop();
    Inlet<Batch> inlet =
        new Inlet<>() {
          @Override
          public void onMessage(Batch batch, Runnable consumed) {
            receive(batch, consumed);
          }

          @Override
          public void onClose(String cause) {}
        };
    Runnable resume =
        () -> {
          if (outgoing instanceof DelayLine line) {
            line.resume();
          }
        };
    outgoing = new DelayLine(shim, new Pipe<>(inlet, () -> loop.execute(resume)), this::flush);
  }

  /** The stream that carries batches to this peer has been accepted. */
  void sendOn(Outlet<Batch> stream) {
    if (!gone) {
      outgoing = stream;
      listener.linkUp();
    }
  }

  /** Takes the link from this peer, unless it has one already or should have another kind. */
  boolean attach(IncomingLink link) {
    if (incoming != null || role != (link.isTwoWay() ? Role.CALLER : Role.ONE_WAY)) {
      return false;
    }
    incoming = link;
    return true;
  }

  /** Queues an envelope until the next {@link #flush}; returns whether it is the first. */
  boolean post(Envelope envelope) {
    outboxBytes += DelayLine.weight(envelope);
    if (outboxBytes > MAX_OUTBOX_BYTES) {
      throw new InputException("its agents send faster than their messages can be delivered");
    }
    outbox.add(envelope);
    return outbox.size() == 1;
  }

  void dropUnsent() {
    outbox.clear();
    outboxBytes = 0;
  }

  /**
   * Notes how long a message from this peer took beyond its delay, and returns the least so far.
   */
  long shortestTransit(long nanos) {
    shortestTransitNanos = Math.min(shortestTransitNanos, nanos);
    return shortestTransitNanos;
  }

  void flush() {
    while (!outbox.isEmpty() && outgoing != null && outgoing.isReady()) {
      Batch.Builder batch = Batch.newBuilder().setRehearsals(shim.rehearsals());
      long until = outboxBytes - DelayLine.BATCH_BYTES;
      while (!outbox.isEmpty() && outboxBytes > until) {
        Envelope envelope = outbox.remove();
        outboxBytes -= DelayLine.weight(envelope);
        batch.addEnvelopes(envelope);
      }
      outgoing.send(batch.build());
    }
  }

  /** Sends a batch ahead of the outbox, unless the link is full. */
  void offer(Batch batch) {
    if (outgoing != null && !gone && outgoing.isReady()) {
      outgoing.send(batch);
    }
  }

  void receive(Batch batch, Runnable consumed) {
    silentTicks = 0;
    if (!gone && !listener.deliver(this, batch, consumed)) {
      lose("it sent a message between agents that the run does not link");
    }
  }

  /** Sends a heartbeat, and gives up on a peer whose own have stopped. */
  void tick() {
    if (outgoing != null && !gone) {
      outgoing.send(Batch.getDefaultInstance());
    }
    // A peer may dial many others first, and itself says so if it cannot reach this node.
    boolean listening = role == Role.CALLED ? outgoing != null : incoming != null;
    if (listening && ++silentTicks > Watchdog.TICKS_PER_TIMEOUT) {
      lose("the link has fallen silent");
    }
  }

  boolean hasMissedHeartbeat() {
    return silentTicks > 2;
  }

  void lose(String cause) {
    if (!gone) {
      gone = true;
      listener.linkDown(node, cause);
    }
  }

  void close() {
    gone = true;
    if (outgoing != null) {
      outgoing.close("the run has ended");
    }
    if (incoming != null) {
      incoming.close("the run has ended");
    }
  }
}
