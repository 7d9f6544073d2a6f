package dev.tandem.shim;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * Memory in which the JVMs of process mode post their counts of messages in flight. Poisson delays
 * are then drawn from the true load, as in the simulator, and no reports need to carry it. Like the
 * clock that those JVMs share, it belongs to the emulated network: no agent can read it.
 */
@API(status = INTERNAL)
public final class SharedLoad {
  private static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final String name;
  private final int slot;
  private final ByteBuffer memory;

  private SharedLoad(String name, int slot, ByteBuffer memory) {
    this.name = name;
    this.slot = slot;
    this.memory = memory;
  }

  /** What the file for so many nodes holds at first. */
  public static byte[] blank(int nodes) {
    return new byte[nodes * Long.BYTES];
  }

  /** Maps the file, which may then be deleted. */
  public static SharedLoad open(Path file, int slot) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      return new SharedLoad(
          String.valueOf(file.getFileName()),
          slot,
          channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size()));
    }
  }

  /** The same for every node that shares this memory. */
  public String name() {
    return name;
  }

  public int slot() {
    return slot;
  }

  /** The load of a run on the nodes with the given slots. Throws if one is out of range. */
  public SystemLoad among(List<Integer> slots) {
    int[] others =
        slots.stream()
            .filter(other -> other != slot)
            .mapToInt(other -> Objects.checkIndex(other, memory.capacity() / Long.BYTES))
            .toArray();
    return new SystemLoad() {
      @Override
      public void publish(long inFlightHere) {
        LONGS.setOpaque(memory, slot * Long.BYTES, inFlightHere);
      }

      @Override
      public long elsewhere() {
        long sum = 0;
        for (int other : others) {
          sum += (long) LONGS.getOpaque(memory, other * Long.BYTES);
        }
        return sum;
      }

      @Override
      public long age(long now) {
        return 0;
      }
    };
  }
}
