package dev.tandem.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The keys under a figure: one for each algorithm, and then one for each kind of line. */
final class Legend {
  private static final double KEY = 26;
  private static final double GAP = 14;
  private static final Look NEUTRAL = new Look("#333333", Look.CROSS);

  private final Lettering lettering;
  private final double width;
  private final boolean joined;
  private final PlotSpec plot;
  private double height;

  private record Key(String label, Look look, boolean marked, String dashes, boolean pale) {}

  /** {@code lines} are in the order of their dashes. */
  Legend(Chart chart, List<String> lines, Lettering lettering, double width) {
    this.lettering = lettering;
    this.width = width;
    this.joined = chart.kind() != Chart.Kind.CATEGORIES;
    this.plot = new PlotSpec(lettering);
    add(algorithms(chart));
    List<Key> kinds = new ArrayList<>();
    for (String line : lines) {
      if (!line.isEmpty()) {
        boolean crosses =
            chart.series().stream()
                .anyMatch(one -> one.line().equals(line) && one.role() == Chart.Role.PREDICTED);
        kinds.add(new Key(line, NEUTRAL, crosses, Look.dashes(lines.indexOf(line)), false));
      }
    }
    if (chart.series().stream().anyMatch(one -> one.role() == Chart.Role.CURRENT)) {
      kinds.add(new Key("best so far", NEUTRAL, false, Look.dashes(0), false));
      kinds.add(new Key("current, where it differs", NEUTRAL, false, Look.dashes(0), true));
    }
    add(kinds);
  }

  /** None if the names are blank, or stand on an axis already. */
  private static List<Key> algorithms(Chart chart) {
    if (chart.series().stream()
        .allMatch(
            one ->
                one.name().isEmpty()
                    || one.points().stream().allMatch(point -> point.x().equals(one.name())))) {
      return List.of();
    }
    Set<String> cut =
        chart.series().stream()
            .filter(Chart.Series::cut)
            .map(Chart.Series::name)
            .collect(Collectors.toSet());
    return chart.series().stream()
        .sorted(Comparator.comparingInt(Chart.Series::look))
        .map(
            one ->
                new Key(
                    one.name() + (cut.contains(one.name()) ? " " + Chart.CUT : ""),
                    Look.of(one.look()),
                    true,
                    Look.dashes(0),
                    false))
        .distinct()
        .toList();
  }

  /** In as many columns as fit, each as wide as its widest label. */
  private void add(List<Key> keys) {
    List<List<String>> labels =
        keys.stream()
            .map(key -> Lettering.wrap(key.label, lettering.ticks(), width - KEY - GAP - 10))
            .toList();
    double[] columns = {};
    for (int count = keys.size(); count >= 1; count--) {
      columns = new double[count];
      for (int i = 0; i < keys.size(); i++) {
        for (String text : labels.get(i)) {
          columns[i % count] =
              Math.max(columns[i % count], KEY + GAP + Lettering.width(text, lettering.ticks()));
        }
      }
      if (Arrays.stream(columns).sum() <= width) {
        break;
      }
    }
    double line = 1.4 * lettering.ticks();
    for (int first = 0; first < keys.size(); first += columns.length) {
      double x = Math.max(2, (width - Arrays.stream(columns).sum() + GAP) / 2);
      int lines = 1;
      for (int i = first; i < Math.min(keys.size(), first + columns.length); i++) {
        add(keys.get(i), labels.get(i), x, -(height + line / 2), line);
        x += columns[i - first];
        lines = Math.max(lines, labels.get(i).size());
      }
      height += lines * line;
    }
  }

  private void add(Key key, List<String> label, double x, double y, double line) {
    if (joined) {
      plot.line(
          List.of(new PlotSpec.Spot(x, y), new PlotSpec.Spot(x + KEY - 4, y)),
          key.look.colour(),
          key.dashes,
          key.pale);
    }
    if (key.marked) {
      plot.markers(List.of(new PlotSpec.Spot(x + (joined ? (KEY - 4) / 2 : KEY - 9), y)), key.look);
    }
    plot.texts(
        IntStream.range(0, label.size())
            .mapToObj(i -> new PlotSpec.Spot(x + KEY, y - i * line))
            .toList(),
        label,
        "#000000",
        lettering.ticks(),
        "center");
  }

  /** 0 if it has no keys. */
  double height() {
    return height == 0 ? 0 : height + 8;
  }

  String draw(String prefix) {
    return plot.bare(width, height(), prefix);
  }
}
