package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.sun.management.OperatingSystemMXBean;
import dev.tandem.host.Machine;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.apiguardian.api.API;

/** The machine that ran an experiment's command. */
@API(status = INTERNAL)
public record Hardware(String processor, int cores, long memoryMib, String system, String java) {
  public static Hardware here() {
    long bytes =
        ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
            ? system.getTotalMemorySize()
            : 0;
    return new Hardware(
        Machine.PROCESSOR,
        Runtime.getRuntime().availableProcessors(),
        bytes >> 20,
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        Machine.JAVA);
  }

  /** Whether wall-clock times from the two may share a mean. */
  public boolean isLike(Hardware other) {
    return processor.equals(other.processor) && cores == other.cores;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s, %d cores, %.0f GiB, %s, %s",
        processor,
        cores,
        memoryMib / 1024.0,
        system,
        java);
  }
}
