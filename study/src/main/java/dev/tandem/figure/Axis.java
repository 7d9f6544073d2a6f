package dev.tandem.figure;

import dev.tandem.statistics.NumberText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The range and ticks of an axis. Positions are logarithms on a logarithmic axis, and count from 0
 * on an axis of names.
 */
record Axis(
    double low,
    double high,
    boolean log,
    List<String> names,
    List<Double> ticks,
    List<String> labels) {
  private static final double PADDING = 0.05;

  /** How much room there is, and how much a label takes of it, in pixels. */
  record Room(double length, ToDoubleFunction<String> label) {
    boolean holds(List<Double> ticks, List<String> labels, double span) {
      for (int i = 1; i < ticks.size(); i++) {
        double needed =
            (label.applyAsDouble(labels.get(i - 1)) + label.applyAsDouble(labels.get(i))) / 2;
        if ((ticks.get(i) - ticks.get(i - 1)) / span * length < needed) {
          return false;
        }
      }
      return true;
    }
  }

  static Axis ofNames(List<String> names) {
    List<Double> ticks = IntStream.range(0, names.size()).mapToObj(i -> (double) i).toList();
    return new Axis(-0.5, names.size() - 0.5, false, names, ticks, names);
  }

  /** The ticks are at the {@code preferred} values if there are some, and their labels fit. */
  static Axis ofNumbers(
      DoubleSummaryStatistics values, boolean log, List<Double> preferred, Room room) {
    DoubleUnaryOperator position = value -> log ? Math.log10(value) : value;
    double least = position.applyAsDouble(values.getMin());
    double most = position.applyAsDouble(values.getMax());
    double size = Math.max(Math.abs(least), Math.abs(most));
    double padding =
        most - least > 1e-9 * size
            ? PADDING * (most - least)
            : log ? 0.5 : size > 0 ? PADDING * size : 1;
    double low = least - padding;
    double high = most + padding;
    // Nothing that is drawn has a negative tick unless it is negative.
    double first = !log && least >= 0 ? Math.max(0, low) : low;
    Stream<List<Double>> round =
        log ? logTicks(Math.pow(10, low), Math.pow(10, high)) : linearTicks(first, high);
    Axis axis = new Axis(low, high, log, List.of(), List.of(), List.of());
    for (List<Double> candidate :
        Stream.concat(Stream.of(preferred), round).filter(some -> !some.isEmpty()).toList()) {
      List<Double> ticks = candidate.stream().map(position::applyAsDouble).toList();
      axis = new Axis(low, high, log, List.of(), ticks, labels(candidate, log));
      if (room.holds(ticks, axis.labels, high - low)) {
        break;
      }
    }
    return axis;
  }

  /** Multiples of 1, 2 and 5, from the most ticks to the fewest. */
  private static Stream<List<Double>> linearTicks(double low, double high) {
    int exponent = (int) Math.floor(Math.log10((high - low) / 8));
    return IntStream.of(1, 2, 5, 10, 20, 50, 100)
        .mapToObj(multiple -> BigDecimal.valueOf(multiple).scaleByPowerOfTen(exponent))
        .map(
            step ->
                LongStream.rangeClosed(
                        (long) Math.ceil(low / step.doubleValue()),
                        (long) Math.floor(high / step.doubleValue()))
                    .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)).doubleValue())
                    .toList())
        .filter(ticks -> ticks.size() <= 8);
  }

  private static Stream<List<Double>> logTicks(double low, double high) {
    if (high / low < 8) {
      return linearTicks(low, high);
    }
    int first = (int) Math.floor(Math.log10(low));
    int last = (int) Math.ceil(Math.log10(high));
    Stream<Stream<String>> decades =
        IntStream.rangeClosed(1, 5)
            .mapToObj(
                step ->
                    IntStream.rangeClosed(first, last)
                        .filter(e -> e % step == 0)
                        .mapToObj(e -> "1e" + e));
    Stream<String> fine =
        IntStream.rangeClosed(first, last)
            .boxed()
            .flatMap(e -> Stream.of("1e" + e, "2e" + e, "5e" + e));
    return Stream.concat(high / low < 200 ? Stream.of(fine) : Stream.empty(), decades)
        .map(
            texts ->
                texts.map(Double::valueOf).filter(tick -> tick >= low && tick <= high).toList());
  }

  private static List<String> labels(List<Double> values, boolean log) {
    double most = values.stream().mapToDouble(Math::abs).max().orElse(0);
    boolean decades =
        log && values.stream().allMatch(value -> Math.log10(value) == Math.rint(Math.log10(value)));
    if (decades && (most > 100 || values.get(0) < 0.01)) {
      return values.stream().map(value -> powerOfTen((int) Math.rint(Math.log10(value)))).toList();
    }
    int thousands = most >= 1e9 ? 3 : most >= 1e6 ? 2 : most >= 1e5 ? 1 : 0;
    boolean abbreviated =
        thousands > 0
            && values.stream().allMatch(value -> value % Math.pow(10, 3 * thousands - 2) == 0);
    return values.stream()
        .map(
            value ->
                abbreviated && value != 0
                    ? NumberText.grouped(BigDecimal.valueOf(value).movePointLeft(3 * thousands))
                        + " kMG".charAt(thousands)
                    : NumberText.grouped(BigDecimal.valueOf(value).round(new MathContext(12))))
        .map(text -> text.replace('-', '−'))
        .toList();
  }

  private static String powerOfTen(int exponent) {
    StringBuilder text = new StringBuilder(exponent < 0 ? "10⁻" : "10");
    Integer.toString(Math.abs(exponent))
        .chars()
        .forEach(c -> text.append("⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(c - '0')));
    return text.toString();
  }

  /** Of a name or a number. A bar that reaches zero on a logarithmic axis ends at its edge. */
  double position(Object value) {
    if (!names.isEmpty()) {
      return names.indexOf(value);
    }
    double number = (Double) value;
    return log ? (number > 0 ? Math.max(low, Math.log10(number)) : low) : number;
  }

  /** An axis of names from the top down, with a rule between each two and no labels. */
  Axis asRows() {
    List<Double> rules = IntStream.rangeClosed(0, names.size()).mapToObj(row -> 0.5 - row).toList();
    return new Axis(-high, -low, log, names, rules, Collections.nCopies(rules.size(), ""));
  }
}
