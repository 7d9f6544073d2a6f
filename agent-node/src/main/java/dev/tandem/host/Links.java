package dev.tandem.host;

import dev.tandem.loop.Loop;
import dev.tandem.loop.RunClock;
import dev.tandem.problem.InputException;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Envelope;
import dev.tandem.proto.v1.Event;
import dev.tandem.proto.v1.LinkGreeting;
import dev.tandem.proto.v1.Seed;
import dev.tandem.proto.v1.Signal;
import dev.tandem.shim.Shim;
import dev.tandem.stream.Outlet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A node's peers in one epoch. It tells the orchestrator when all are up, and when one is down. */
final class Links implements Peer.Listener {
  /** Handshakes share one thread. Begun all at once, they would all end late. */
  private static final int MAX_UNANSWERED_DIALS = 16;

  final Peer self;

  private final Outlet<Event> events;
  private final Peer.Receiver receiver;
  private final LinkGreeting greeting;
  private final Map<Integer, String> addresses;
  private final Map<Integer, Peer> peers = new HashMap<>();
  private final List<Peer> posted = new ArrayList<>();
  private final List<OutgoingLink> dials = new ArrayList<>();
  private final Shim shim;
  private final long dialTimeouts;
  private int dialled;
  private long departure = Long.MAX_VALUE;
  private long timerDue = Long.MAX_VALUE;
  private Loop.Timer timer = Loop.Timer.NONE;
  private int awaited;

  Links(Command.Hello hello, Seed seed, Shim shim, Outlet<Event> events, Peer.Receiver receiver) {

    this.shim = shim;
    this.dialTimeouts = 1 + Integer.toUnsignedLong(seed.getExtraDialTimeouts());
    this.events = events;
    this.receiver = receiver;
    this.addresses = new HashMap<>(seed.getPeersMap());
    this.greeting =
        LinkGreeting.newBuilder()
            .setRunId(hello.getRunId())
            .setEpoch(hello.getEpoch())
            .setFromNode(seed.getNode())
            .build();
    SeedCodec.require(!addresses.containsKey(seed.getNode()), "a peer");
    addresses
        .keySet()
        .forEach(node -> peers.put(node, new Peer(node, roleOf(node, seed), shim, this)));
    this.awaited = peers.size() + 1;
    this.self = new Peer(seed.getNode(), Peer.Role.ONE_WAY, shim, this);
    self.loopBack();
  }

  private static Peer.Role roleOf(int peer, Seed seed) {
    if (!seed.containsExchanges(peer)) {
      return Peer.Role.ONE_WAY;
    }
    return seed.getExchangesOrThrow(peer) ? Peer.Role.CALLED : Peer.Role.CALLER;
  }

  Peer peer(int node) {
    Peer peer = node == greeting.getFromNode() ? self : peers.get(node);
    if (peer == null) {
      throw new InputException("it was sent a seed with no address for node " + node);
    }
    return peer;
  }

  List<Peer> others() {
    return List.copyOf(peers.values());
  }

  void connect(LinkDialer dialer) {
    // Each node begins after its own number, or all would call the same few first.
    addresses.entrySet().stream()
        .sorted(Comparator.comparingLong(to -> Integer.toUnsignedLong(to.getKey() - self.node())))
        .filter(to -> peer(to.getKey()).role != Peer.Role.CALLER)
        .forEach(
            to ->
                dials.add(
                    new OutgoingLink(
                        peer(to.getKey()),
                        to.getValue(),
                        greeting.toBuilder().setToNode(to.getKey()).build(),
                        dialer,
                        shim,
                        this::dialNext)));
    for (int slot = 0; slot < MAX_UNANSWERED_DIALS; slot++) {
      dialNext();
    }
    linkUp();
  }

  private void dialNext() {
    if (dialled < dials.size()) {
      dials.get(dialled++).dial();
    }
  }

  @Override
  public void linkUp() {
    if (--awaited == 0) {
      events.send(Event.newBuilder().setConnected(Signal.getDefaultInstance()).build());
    }
  }

  @Override
  public void linkDown(int node, String cause) {
    Event.LinkDown.Builder down = Event.LinkDown.newBuilder().setPeer(node).setCause(cause);
    events.send(Event.newBuilder().setLinkDown(down).build());
  }

  @Override
  public boolean deliver(Peer from, Batch batch, Runnable consumed) {
    return receiver.deliver(from, batch, consumed);
  }

  Optional<Peer> attach(LinkGreeting theirs, IncomingLink link) {
    return Optional.ofNullable(peers.get(theirs.getFromNode()))
        .filter(peer -> theirs.getToNode() == greeting.getFromNode() && peer.attach(link));
  }

  void tick() {
    dials.forEach(dial -> dial.tick(dialTimeouts));
    peers.values().forEach(Peer::tick);
  }

  /** Queues an envelope until the next {@link #flush}. */
  void post(Peer peer, Envelope envelope) {
    boolean first = peer.post(envelope);
    if (peer != self) {
      departure = Math.min(departure, shim.departure(envelope));
      if (first) {
        posted.add(peer);
      }
    }
  }

  /** Sends what is queued for other nodes, now or when the first of it should leave. */
  void flush(RunClock clock) {
    self.flush();
    if (departure >= timerDue) {
      return;
    }
    timer.cancel();
    if (departure <= clock.now()) {
      depart();
    } else {
      timerDue = departure;
      timer = clock.at(departure, this::depart);
    }
  }

  private void depart() {
    departure = Long.MAX_VALUE;
    timerDue = Long.MAX_VALUE;
    posted.forEach(Peer::flush);
    posted.clear();
  }

  void dropUnsent() {
    self.dropUnsent();
    peers.values().forEach(Peer::dropUnsent);
    timer.cancel();
    depart();
  }

  void close() {
    dropUnsent();
    self.close();
    dials.forEach(OutgoingLink::close);
    peers.values().forEach(Peer::close);
  }
}
