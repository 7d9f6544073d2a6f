package dev.tandem.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Seed;
import dev.tandem.stream.Outlet;
import java.time.Duration;

/**
 * The baseline for the cost of snapshots, which the product cannot turn off: nodes report so seldom
 * that a short run is over before anything is sent, merged or checked.
 */
public final class HeldReports {
  private HeldReports() {}

  /** For problems whose seeds fit one chunk. */
  public static Cluster of(Cluster nodes, Duration hold) {
    SessionDialer dialer = (address, inlet) -> new Holding(nodes.dialer.open(address, inlet), hold);
    return new Cluster(nodes.source, dialer, nodes.patience, nodes.faultTimeout);
  }

  private record Holding(Outlet<Command> node, Duration hold) implements Outlet<Command> {
    @Override
    public void send(Command command) {
      node.send(command.hasSeedChunk() ? reseed(command.toBuilder()) : command);
    }

    private Command reseed(Command.Builder command) {
      try {
        Seed.Builder seed = Seed.parseFrom(command.getSeedChunk().getData()).toBuilder();
        command
            .getSeedChunkBuilder()
            .setData(seed.setReportIntervalNanos(hold.toNanos()).build().toByteString());
        return command.build();
      } catch (InvalidProtocolBufferException e) {
        throw new IllegalArgumentException("the seed is in several chunks", e);
      }
    }

    @Override
    public boolean isReady() {
      return node.isReady();
    }

    @Override
    public void close(String cause) {
      node.close(cause);
    }
  }
}
