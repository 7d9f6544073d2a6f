package dev.tandem.figure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import kotlin.Unit;
import org.jetbrains.letsPlot.commons.encoding.UnsupportedRGBEncoder;
import org.jetbrains.letsPlot.core.util.MonolithicCommon;
import org.jetbrains.letsPlot.datamodel.svg.util.SvgToString;

/** One plot in the terms of Lets-Plot, whose input is nested maps. Positions are the axes' own. */
final class PlotSpec {
  private static final Pattern MARKUP = Pattern.compile("(?s)<style.*?</style>|<[^>]*>");
  private static final Pattern EXCESS_DIGITS = Pattern.compile("(\\.[0-9]{2})[0-9]++(?!E)");
  private static final Pattern ID = Pattern.compile("(?<=id=\"|#)[a-z][A-Za-z0-9]{6}\\b");

  /** What a framed plot has above and below its frame. */
  static final double HEAD = 4;

  static final double FOOT = 22;

  private static final double LEAST_HEIGHT = 60;

  /** The library leaves this above a plot and on its right. It is cut off on all sides. */
  private static final int PADDING = 10;

  private static final Pattern UNUSED_RULE =
      Pattern.compile("(?m)^(#\\S+ \\.(?!axis-text)|\\.plt-container )[^}]*}\n");

  private final Lettering lettering;
  private final List<Map<String, Object>> layers = new ArrayList<>();

  record Spot(double x, double y) {}

  PlotSpec(Lettering lettering) {
    this.lettering = lettering;
  }

  void band(List<Spot> outline, Look look) {
    layer("polygon", outline, "fill", look.colour(), "alpha", 0.18, "size", 0);
  }

  void line(List<Spot> spots, String colour, String dashes, boolean pale) {
    layer(
        "path",
        spots,
        "color",
        colour,
        "linetype",
        dashes,
        "size",
        pale ? 0.4 : 0.7,
        "alpha",
        pale ? 0.55 : 1.0);
  }

  /** Each two spots are the ends of one. */
  void bars(List<Spot> ends, String colour) {
    if (!ends.isEmpty()) {
      layer("path", ends, "color", colour, "size", 0.6);
      column("group", IntStream.range(0, ends.size()).mapToObj(i -> Math.floor(i / 2.0)).toList());
    }
  }

  void markers(List<Spot> spots, Look look) {
    layer(
        "point",
        spots,
        "color",
        look.colour(),
        "shape",
        look.marker(),
        "size",
        lettering.markers() * look.scale());
  }

  /** Each text starts at its spot, which is level with its {@code bottom} or {@code center}. */
  void texts(List<Spot> spots, List<String> texts, String colour, double pixels, String vertical) {
    if (!spots.isEmpty()) {
      layer(
          "text",
          spots,
          "color",
          colour,
          "hjust",
          "left",
          "vjust",
          vertical,
          "family",
          Lettering.FAMILY,
          "size",
          pixels / 2);
      column("label", texts);
    }
  }

  private void layer(String geom, List<Spot> spots, Object... options) {
    if (!spots.isEmpty()) {
      // By default, the library would draw a sample of a large layer.
      layers.add(
          map(
              "geom",
              geom,
              "data",
              map(),
              "mapping",
              map(),
              "sampling",
              "none",
              "show_legend",
              false));
      layers.get(layers.size() - 1).putAll(map(options));
      column("x", spots.stream().map(Spot::x).toList());
      column("y", spots.stream().map(Spot::y).toList());
    }
  }

  @SuppressWarnings("unchecked") // layer() has just put both maps there.
  private void column(String name, List<?> values) {
    Map<String, Object> layer = layers.get(layers.size() - 1);
    ((Map<String, Object>) Objects.requireNonNull(layer.get("data"))).put(name, values);
    ((Map<String, Object>) Objects.requireNonNull(layer.get("mapping"))).put(name, name);
  }

  /** With a frame and ticks, and room on the right for the last label. */
  String framed(Axis x, Axis y, double width, double height, String prefix) {
    Map<String, Object> theme =
        map(
            "name", "bw",
            "text", map("family", Lettering.FAMILY, "color", "#000000"),
            "axis_text", map("size", lettering.ticks(), "color", "#000000"),
            "axis_text_x", map("angle", 0),
            "axis_title", map("blank", true),
            "panel_grid_minor", map("blank", true),
            "panel_border", map("color", "#000000", "size", 0.8, "blank", false),
            "plot_background", map("blank", true),
            "plot_margin", map("t", HEAD, "r", 16, "b", PADDING, "l", PADDING - 2));
    return draw(x, y, width, height, theme, prefix);
  }

  /** With nothing but its layers, whose positions are pixels from the top left, y negated. */
  String bare(double width, double wanted, String prefix) {
    // The library would stretch a lower plot.
    double height = Math.max(wanted, LEAST_HEIGHT);
    Axis x = new Axis(0, width, false, List.of(), List.of(0.0), List.of(""));
    Axis y = new Axis(-height, 0, false, List.of(), List.of(0.0), List.of(""));
    Map<String, Object> blank = map("blank", true);
    return draw(
        x,
        y,
        width,
        height,
        map(
            "name",
            "classic",
            "line",
            blank,
            "axis",
            blank,
            "plot_background",
            blank,
            "plot_margin",
            map("t", 0, "r", 0, "b", PADDING, "l", PADDING)),
        prefix);
  }

  private String draw(
      Axis x, Axis y, double width, double height, Map<String, Object> theme, String prefix) {
    Map<String, Object> plot =
        map(
            "kind",
            "plot",
            "ggsize",
            map("width", width + 2 * PADDING, "height", height + 2 * PADDING),
            "layers",
            layers,
            "scales",
            List.of(scale("x", x), scale("y", y)),
            "coord",
            map("name", "cartesian"),
            "theme",
            theme);
    String svg =
        MonolithicCommon.INSTANCE
            .buildSvgImagesFromRawSpecs(
                plot,
                null,
                new SvgToString(new UnsupportedRGBEncoder(), false),
                messages -> Unit.INSTANCE)
            .get(0);
    String inside = compact(svg.substring(svg.indexOf('>') + 1, svg.lastIndexOf("</svg>")), prefix);
    return "<g transform=\"translate(-%1$s -%1$s)\">\n%2$s\n</g>"
        .formatted(PADDING, inside.strip());
  }

  private static Map<String, Object> scale(String aesthetic, Axis axis) {
    return map(
        "aesthetic", aesthetic,
        "limits", List.of(axis.low(), axis.high()),
        "expand", List.of(0.0, 0.0),
        "breaks", axis.ticks(),
        "labels", axis.labels());
  }

  /**
   * Drops indents, unused styles and digits that no printer shows, and replaces the library's
   * random ids.
   */
  private static String compact(String svg, String prefix) {
    Map<String, String> ids = new HashMap<>();
    return MARKUP
        .matcher(svg.replaceAll("\n +", "\n"))
        .replaceAll(
            markup -> {
              String shorter =
                  EXCESS_DIGITS
                      .matcher(UNUSED_RULE.matcher(markup.group()).replaceAll(""))
                      .replaceAll("$1");
              return Matcher.quoteReplacement(
                  ID.matcher(shorter)
                      .replaceAll(
                          id -> ids.computeIfAbsent(id.group(), k -> prefix + "-" + ids.size())));
            });
  }

  /** Keys and values in turn. The library changes the maps that it is given. */
  private static Map<String, Object> map(Object... pairs) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      map.put((String) pairs[i], pairs[i + 1]);
    }
    return map;
  }
}
