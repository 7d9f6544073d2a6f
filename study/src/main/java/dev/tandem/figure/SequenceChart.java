package dev.tandem.figure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Decimals;
import dev.tandem.timeline.Sequence;
import dev.tandem.timeline.Sequence.Bar;
import dev.tandem.timeline.Sequence.Dot;
import dev.tandem.timeline.Sequence.Line;
import dev.tandem.timeline.Sequence.Stroke;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;
import org.owasp.encoder.Encode;

/** Draws a message sequence chart as SVG: a lifeline for each agent, with time running down. */
@API(status = INTERNAL)
public final class SequenceChart {
  private static final double WIDTH = 1120;
  private static final double LEFT = 64;
  private static final double TOP = 72;
  private static final double FOOT = 30;
  private static final double WIDEST_LANE = 170;
  private static final double HEIGHT_PER_MESSAGE = 3;
  private static final double LEAST_HEIGHT = 640;
  private static final double TICK_SPACING = 70;
  private static final double NAMES_SPACING = 600;
  private static final double TEXT = 12;

  /** How far a dropped message gets, in lanes. */
  private static final double STUB = 0.4;

  private static final String RED = "#d55e00";
  private static final String BLUE = "#0072b2";

  private final Sequence chart;
  private final long from;
  private final double lane;
  private final double height;
  private final StringBuilder body = new StringBuilder();

  private SequenceChart(Sequence chart) {
    this.chart = chart;
    long first = chart.handlers().stream().mapToLong(Bar::start).min().orElseThrow();
    // A resumed run's trace begins late.
    this.from = first > chart.until() / 4 ? first : 0;
    this.lane = Math.min(WIDEST_LANE, (WIDTH - LEFT) / (chart.agents().size() + 0.5));
    this.height =
        Math.max(
            LEAST_HEIGHT,
            HEIGHT_PER_MESSAGE
                * Math.min(
                    Sequence.MOST_DRAWN,
                    Math.max(chart.messages().size(), chart.handlers().size())));
  }

  public static String draw(Sequence chart) {
    return new SequenceChart(chart).draw();
  }

  private String draw() {
    addLegend();
    addAxis();
    for (int agent = 0; agent < chart.agents().size(); agent++) {
      add("<path d='M%s %sv%s' stroke='#999'/>", x(agent), TOP - 4, height + 8);
    }
    chart.messages().stream()
        .sorted(Comparator.comparing(line -> line.stroke() == Stroke.CRITICAL))
        .forEach(this::addMessage);
    addOtherCriticalSteps();
    chart.handlers().stream().sorted(Comparator.comparing(Bar::critical)).forEach(this::addHandler);
    int stretches = (int) Math.max(1, Math.round(height / NAMES_SPACING));
    for (int row = 0; row <= stretches; row++) {
      addNames(
          row == 0
              ? TOP - 20
              : row == stretches ? TOP + height + 20 : TOP + row * height / stretches);
    }
    addMoves();
    StringBuilder heads = new StringBuilder();
    for (Stroke stroke : List.of(Stroke.PLAIN, Stroke.CRITICAL, Stroke.AFTER)) {
      heads.append(
          "<marker id='head-%s' viewBox='0 0 8 6' refX='10' refY='3' markerUnits='userSpaceOnUse' markerWidth='%d' markerHeight='9' orient='auto'><path d='M0 0L8 3L0 6z' fill='%s'/></marker>"
              .formatted(stroke, stroke == Stroke.CRITICAL ? 12 : 7, colour(stroke)));
    }
    return "<svg xmlns='http://www.w3.org/2000/svg' role='img' width='%1$s' height='%2$s' viewBox='0 0 %1$s %2$s' font-family='%3$s' font-size='%4$s'>\n<title>Message sequence chart</title>\n<defs>%5$s</defs>\n%6$s</svg>\n"
        .formatted(
            number(WIDTH),
            number(TOP + height + FOOT),
            Lettering.FAMILY,
            number(TEXT),
            heads,
            body);
  }

  private double x(int agent) {
    return LEFT + (agent + 0.5) * lane;
  }

  private double y(long time) {
    return TOP
        + height
            * (double) (Math.min(time, chart.until()) - from)
            / (double) Math.max(1, chart.until() - from);
  }

  private void addLegend() {
    double left = 4;
    for (Stroke stroke : Stroke.values()) {
      if (chart.messages().stream().anyMatch(line -> line.stroke() == stroke)) {
        add("<path d='M%s 14h30' %s/>", left, style(stroke, true));
        if (stroke == Stroke.DROPPED) {
          addCross(left + 30, 14);
        }
        left = addLabel(left + 38, meaning(stroke));
      }
    }
    add("<rect x='%s' y='7' width='5' height='14' fill='#333'/>", left);
    left = addLabel(left + 11, "handler");
    add("<circle cx='%s' cy='14' r='4.5' fill='%s'/>", left + 4, BLUE);
    left = addLabel(left + 14, "move");
    if (chart.moves().stream().anyMatch(Dot::last)) {
      add(
          "<circle cx='%s' cy='14' r='6.5' fill='%s' stroke='%s' stroke-width='2.5'/>",
          left + 6, BLUE, RED);
      addLabel(left + 19, "last improvement");
    }
  }

  private double addLabel(double left, String text) {
    add("<text x='%s' y='18'>%s</text>", left, text);
    return left + Lettering.width(text, TEXT) + 18;
  }

  private static String meaning(Stroke stroke) {
    return switch (stroke) {
      case PLAIN -> "message";
      case CRITICAL -> "critical path";
      case AFTER -> "after the last improvement";
      case DROPPED -> "dropped";
      case UNHANDLED -> "never handled";
    };
  }

  private static String colour(Stroke stroke) {
    return switch (stroke) {
      case PLAIN -> "#66788a";
      case CRITICAL -> RED;
      case AFTER, UNHANDLED -> "#b4bcc4";
      case DROPPED -> "#8b2a8b";
    };
  }

  private static String style(Stroke stroke, boolean whole) {
    boolean arrives = whole && stroke != Stroke.DROPPED && stroke != Stroke.UNHANDLED;
    return "stroke='%s' stroke-width='%s'%s%s"
        .formatted(
            colour(stroke),
            stroke == Stroke.CRITICAL ? "2.2" : "0.7",
            stroke == Stroke.UNHANDLED ? " stroke-dasharray='4 3'" : "",
            arrives ? " marker-end='url(#head-" + stroke + ")'" : "");
  }

  private void addAxis() {
    add(
        "<text x='%s' y='%s' text-anchor='end'>%s</text>",
        LEFT - 6, TOP - 20, chart.timed() ? text(chart.unit(), 8) : "order");
    if (!chart.timed()) {
      return;
    }
    double wanted = Math.max(1, (double) (chart.until() - from) * TICK_SPACING / height);
    long power = (long) Math.pow(10, Math.floor(Math.log10(wanted)));
    long step =
        power * (wanted <= power ? 1 : wanted <= 2 * power ? 2 : wanted <= 5 * power ? 5 : 10);
    int decimals = chart.unit().equals("ms") ? 6 : 3;
    for (long tick = -Math.floorDiv(-from, step); tick <= chart.until() / step; tick++) {
      double y = y(tick * step);
      add("<path d='M%s %sh%s' stroke='#eee'/>", LEFT, y, lane * chart.agents().size());
      add(
          "<text x='%s' y='%s' text-anchor='end' fill='#555'>%s</text>",
          LEFT - 6,
          y + 4,
          BigDecimal.valueOf(tick * step, decimals).stripTrailingZeros().toPlainString());
    }
  }

  /** They are repeated down a long chart. */
  private void addNames(double y) {
    for (int agent = 0; agent < chart.agents().size(); agent++) {
      String name = chart.agents().get(agent);
      add(
          "<text x='%s' y='%s' text-anchor='middle' font-weight='bold' stroke='#fff' stroke-width='4' stroke-linejoin='round' paint-order='stroke'><title>%s</title>%s</text>",
          x(agent), y, text(name, 200), fitted(name, lane - 6));
    }
  }

  private void addMessage(Line line) {
    double across = x(line.to()) - x(line.from());
    // The share of its way that it has gone when the chart ends.
    double share =
        line.arrived() <= chart.until()
            ? 1
            : (double) (chart.until() - line.sent()) / (double) (line.arrived() - line.sent());
    double endX =
        x(line.from())
            + (line.stroke() == Stroke.DROPPED
                ? Math.signum(across) * STUB * lane
                : share * across);
    add(
        "<path class='message %s' d='M%s %sL%s %s' %s><title>%s from %s to %s</title></path>",
        line.stroke().name().toLowerCase(Locale.ROOT),
        x(line.from()),
        y(line.sent()),
        endX,
        y(line.arrived()),
        style(line.stroke(), share == 1),
        text(line.kind(), 60),
        text(chart.agents().get(line.from()), 60),
        text(chart.agents().get(line.to()), 60));
    if (line.stroke() == Stroke.DROPPED) {
      addCross(endX, y(line.arrived()));
    }
  }

  private void addCross(double x, double y) {
    add(
        "<path d='M%s %sl6 6m0 -6l-6 6' stroke='%s' stroke-width='1.3'/>",
        x - 3, y - 3, colour(Stroke.DROPPED));
  }

  /** A timer, a message within an owner or a recovery has no arrow, and would leave a gap. */
  private void addOtherCriticalSteps() {
    List<Bar> path = chart.handlers().stream().filter(Bar::critical).toList();
    for (int i = 1; i < path.size(); i++) {
      Bar before = path.get(i - 1);
      Bar next = path.get(i);
      if (chart.messages().stream()
          .noneMatch(line -> line.stroke() == Stroke.CRITICAL && line.arrived() == next.start())) {
        add(
            "<path d='M%s %sL%s %s' stroke='%s' stroke-width='2.2' stroke-dasharray='2 3'/>",
            x(before.agent()), y(before.end()), x(next.agent()), y(next.start()), RED);
      }
    }
  }

  private void addHandler(Bar bar) {
    add(
        "<rect x='%s' y='%s' width='5' height='%s' fill='%s'/>",
        x(bar.agent()) - 2.5,
        y(bar.start()) - 0.75,
        y(bar.end()) - y(bar.start()) + 1.5,
        bar.critical() ? RED : "#333");
  }

  /** A move's values are written beside it where the last one's have left room. */
  private void addMoves() {
    double[] free = new double[chart.agents().size()];
    for (Dot move : chart.moves()) {
      double x = x(move.agent());
      double y = y(move.time());
      add(
          "<circle class='move' cx='%s' cy='%s' r='%s' fill='%s' stroke='%s' stroke-width='%s'><title>%s</title></circle>",
          x,
          y,
          move.last() ? 6.5 : 4.5,
          BLUE,
          move.last() ? RED : "#fff",
          move.last() ? 2.5 : 1.0,
          text(String.join(", ", move.values()), 300));
      if (y >= free[move.agent()] && move.values().size() <= 2) {
        String own = chart.agents().get(move.agent()) + " = ";
        for (String value : move.values()) {
          String label = value.startsWith(own) ? "= " + value.substring(own.length()) : value;
          add(
              "<text x='%s' y='%s' fill='%s' stroke='#fff' stroke-width='3' stroke-linejoin='round' paint-order='stroke'>%s</text>",
              x + 8, y - 4, BLUE, fitted(label, lane - 8));
          y += TEXT;
        }
        free[move.agent()] = y;
      }
    }
  }

  private static String fitted(String name, double room) {
    int letters = 60;
    while (letters > 3 && Lettering.width(Labels.fit(name, letters), TEXT) > room) {
      letters--;
    }
    return text(name, letters);
  }

  private static String text(String users, int longest) {
    return Encode.forXmlContent(Labels.fit(users, longest));
  }

  private void add(String element, Object... values) {
    Object[] texts =
        Arrays.stream(values)
            .map(value -> value instanceof Double real ? number(real) : value)
            .toArray();
    body.append(element.formatted(texts)).append('\n');
  }

  private static String number(double value) {
    return Decimals.plain(Math.rint(value * 10) / 10);
  }
}
