package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.dpop.OrderSearch.Outline;
import java.util.List;
import java.util.Locale;

/** Says in one line why a problem cannot be solved exactly, and what to do instead. */
final class Refusals {
  private static final String OTHERS = "Use mb-dpop, which trades time for memory, or auto";
  private static final String MORE_HEAP = "give Java more, as with TANDEM_JAVA_OPTS=-Xmx16g";
  private static final List<String> UNITS = List.of("bytes", "kB", "MB", "GB", "TB", "PB", "EB");

  private Refusals() {}

  static String noOrder(Allowance allowance, long bits) {
    long digits = (long) (Math.log10(2) * (double) bits / Footprint.BIT + 0.01);
    String found =
        "every pseudo-tree that it tried needs tables of 10^" + digits + " cells or more";
    return allowance.slices()
        ? "too large for mb-dpop: %s, which would take weeks. Use auto".formatted(found)
        : "too large for dpop: %s. Use auto, or mb-dpop if the problem is only a little too large"
            .formatted(found);
  }

  static String tableTooLarge(Outline best) {
    return "too large for dpop: %s, more than one table can hold. %s"
        .formatted(needs(best, best.peakBytes()), OTHERS);
  }

  static String overAllowance(Allowance allowance, Outline best, long bytes) {
    return allowance.slices()
        ? "too large for mb-dpop: even its smallest slices need %s, and its memory parameter allows %s. Raise that, or use auto"
            .formatted(size(bytes), size(allowance.bytes()))
        : "too large for dpop: %s, and its memory parameter allows %s. %s"
            .formatted(needs(best, bytes), size(allowance.bytes()), OTHERS);
  }

  static String overHeap(Allowance allowance, Outline best, long bytes, long room) {
    return allowance.slices()
        ? "too large for mb-dpop: even its smallest slices need %s, and a JVM has %s free for tables. Use auto, or %s"
            .formatted(size(bytes), size(room), MORE_HEAP)
        : "too large for dpop: %s, and a JVM has %s free for tables. %s, or %s"
            .formatted(needs(best, bytes), size(room), OTHERS, MORE_HEAP);
  }

  static String heapIsFull(long bytes) {
    return "a JVM has no room left for a table of %s. Use mb-dpop with a lower memory parameter, or %s"
        .formatted(size(bytes), MORE_HEAP);
  }

  private static String needs(Outline best, long bytes) {
    return String.format(
        Locale.ROOT,
        "its best pseudo-tree has width %d and a table of %,d cells, and needs %s",
        best.width(),
        best.mostCells(),
        size(bytes));
  }

  private static String size(long bytes) {
    int unit = Math.max(0, Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10;
    double amount = (double) bytes / (double) (1L << (10 * unit));
    return String.format(
        Locale.ROOT, unit > 0 && amount < 10 ? "%.1f %s" : "%.0f %s", amount, UNITS.get(unit));
  }
}
