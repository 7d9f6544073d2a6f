package dev.tandem.experiment;

import dev.tandem.format.yaml.YamlNode;
import dev.tandem.store.FigureSpec;
import dev.tandem.store.FigureStyle;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads how a plan wants a figure drawn. */
record StyleReader(YamlNode node, String kind) {
  private static final Pattern LENGTH = Pattern.compile("([0-9]*\\.?[0-9]+) ?(in|cm|mm|pt)");
  private static final Map<String, Double> INCHES =
      Map.of("in", 1.0, "cm", 1 / 2.54, "mm", 1 / 25.4, "pt", 1 / 72.0);
  private static final Map<String, String> SIZES = Map.of("column", "3.3in", "page", "7in");

  FigureStyle style() {
    // For a figure of means with nothing on its other axis, there is only y to make logarithmic.
    boolean hasX =
        FigureSpec.followsRuns(kind)
            || kind.equals(FigureSpec.LATENCY)
            || node.find("x").isPresent();
    List<String> log = axes("log", List.of(hasX ? "x" : "y"));
    List<String> shared = axes("shared", List.of("x", "y"));
    if (log.contains("y") && kind.equals(FigureSpec.PAIRED)) {
      throw node.get("log")
          .error("differences can be zero or less, so their axis cannot be logarithmic");
    }
    String bands =
        node.find("bands")
            .map(
                one ->
                    one.value() instanceof Boolean on
                        ? (on ? "auto" : "none")
                        : FigureReader.choice(one, FigureStyle.BANDS))
            .orElse("auto");
    return new FigureStyle(
        node.find("size").map(StyleReader::inches).orElse(0.0),
        log.contains("x"),
        log.contains("y"),
        shared.contains("x"),
        shared.contains("y"),
        bands,
        node.find("notes").map(YamlNode::bool).orElse(true));
  }

  private List<String> axes(String key, List<String> ifTrue) {
    Optional<YamlNode> value = node.find(key);
    if (value.isPresent()
        && value.get().isScalar()
        && !value.get().text().equals("y")
        && value.get().value() instanceof Boolean on) {
      return on ? ifTrue : List.of();
    }
    return FigureReader.choices(node, key, List.of("x", "y"));
  }

  private static double inches(YamlNode size) {
    Matcher length = LENGTH.matcher(SIZES.getOrDefault(size.text(), size.text()));
    double inches =
        length.matches()
            ? Double.parseDouble(length.group(1))
                * Objects.requireNonNull(INCHES.get(length.group(2)))
            : 0;
    if (inches < 2 || inches > 30) {
      throw size.error(
          "a size is column, page, or a width from 2in to 30in, such as 3.3in or 8.5cm");
    }
    return inches;
  }
}
