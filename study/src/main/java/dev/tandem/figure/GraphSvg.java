package dev.tandem.figure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.explain.CostGraph;
import dev.tandem.statistics.NumberText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.drawing.FRLayoutAlgorithm2D;
import org.jgrapht.alg.drawing.model.Box2D;
import org.jgrapht.alg.drawing.model.LayoutModel2D;
import org.jgrapht.alg.drawing.model.MapLayoutModel2D;
import org.jgrapht.alg.drawing.model.Point2D;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.Pseudograph;
import org.owasp.encoder.Encode;

/** Draws a constraint graph as SVG, coloured by cost. The same graph gives the same text. */
@API(status = INTERNAL)
public final class GraphSvg {
  private static final double WIDTH = 760;
  private static final double SIDE = 70;
  private static final double TOP = 24;
  private static final double KEY = 64;
  private static final double TYPE = 11;
  private static final int MOST_LABELS = 60;
  private static final int ITERATIONS = 150;

  /** From the lowest cost to the highest. It darkens evenly, and has no red. */
  private static final int[] RAMP = {0xc7d9e8, 0x6baed6, 0x2171b5, 0x081d58};

  private static final String BROKEN = "#d7191c";

  private final CostGraph graph;
  private final double height;
  private final DoubleSummaryStatistics losses;
  private final StringBuilder svg = new StringBuilder();

  private GraphSvg(CostGraph graph) {
    this.graph = graph;
    this.height = Math.min(620, 160 + 14.0 * graph.vertices().size());
    this.losses =
        marks().mapToDouble(CostGraph.Mark::loss).filter(Double::isFinite).summaryStatistics();
  }

  public static String draw(CostGraph graph) {
    return new GraphSvg(graph).draw();
  }

  private Stream<CostGraph.Mark> marks() {
    return Stream.concat(
        graph.vertices().stream().map(CostGraph.Vertex::mark),
        graph.links().stream().map(CostGraph.Link::mark));
  }

  private String draw() {
    List<Point2D> places = layOut();
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' role='img' width='%1$.0f' height='%2$.0f' viewBox='0 0 %1$.0f %2$.0f' font-family=\"%3$s\" font-size='%4$.0f'>",
        WIDTH, height + KEY, Lettering.FAMILY, TYPE);
    add("<title>The constraint graph</title><rect width='100%%' height='100%%' fill='#fff'/>");
    // The worst are drawn last, and so on top.
    graph.links().stream()
        .sorted(
            Comparator.comparing((CostGraph.Link link) -> link.mark().broken())
                .thenComparingDouble(link -> link.mark().loss()))
        .forEach(link -> addLink(link.mark(), places.get(link.from()), places.get(link.to())));
    for (int i = 0; i < places.size(); i++) {
      addVertex(graph.vertices().get(i), places.get(i));
    }
    if (graph.vertices().stream().filter(vertex -> !vertex.label().isEmpty()).count()
        <= MOST_LABELS) {
      addLabels(places);
    }
    addKey();
    return svg.append("</svg>\n").toString();
  }

  /** Leaves out a label that would run into another. Its vertex still has a tooltip. */
  private void addLabels(List<Point2D> places) {
    record Taken(Point2D at, double width) {}
    List<Taken> taken = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      String label = Labels.fit(graph.vertices().get(i).label(), 22);
      Point2D at = places.get(i);
      double width = Lettering.width(label, TYPE);
      boolean free =
          taken.stream()
              .allMatch(
                  other ->
                      Math.abs(other.at.getX() - at.getX()) > (other.width + width) / 2
                          || Math.abs(other.at.getY() - at.getY()) > Lettering.LINE_HEIGHT * TYPE);
      if (free && !label.isEmpty()) {
        taken.add(new Taken(at, width));
        addText(label, at.getX(), at.getY() - 11, "middle");
      }
    }
  }

  /** Fruchterman and Reingold's layout, stretched to fill the picture. */
  private List<Point2D> layOut() {
    Graph<Integer, DefaultEdge> plain = new Pseudograph<>(DefaultEdge.class);
    int count = graph.vertices().size();
    for (int i = 0; i < count; i++) {
      plain.addVertex(i);
    }
    graph.links().forEach(link -> plain.addEdge(link.from(), link.to()));
    // Links that are not drawn keep separate parts from flying into the corners.
    List<Integer> parts =
        new ConnectivityInspector<>(plain).connectedSets().stream().map(Collections::min).toList();
    for (int part = 1; part < parts.size(); part++) {
      plain.addEdge(parts.get(part), parts.get((part - 1) / 2));
    }
    LayoutModel2D<Integer> model = new MapLayoutModel2D<>(Box2D.of(WIDTH, height));
    // A dense graph pulls itself together, and a sparse one would be pressed against the frame.
    double spacing = Math.min(0.9, 0.15 + 0.1 * graph.links().size() / count);
    new FRLayoutAlgorithm2D<Integer, DefaultEdge>(ITERATIONS, spacing, new Random(1))
        .layout(plain, model);
    List<Point2D> raw = plain.vertexSet().stream().map(model::get).toList();
    DoubleSummaryStatistics xs = raw.stream().mapToDouble(Point2D::getX).summaryStatistics();
    DoubleSummaryStatistics ys = raw.stream().mapToDouble(Point2D::getY).summaryStatistics();
    return raw.stream()
        .map(
            at ->
                Point2D.of(
                    SIDE + share(at.getX(), xs, 0.5) * (WIDTH - 2 * SIDE),
                    TOP + share(at.getY(), ys, 0.5) * (height - TOP)))
        .toList();
  }

  private static double share(double value, DoubleSummaryStatistics all, double ifAllEqual) {
    return all.getMax() > all.getMin()
        ? (value - all.getMin()) / (all.getMax() - all.getMin())
        : ifAllEqual;
  }

  private void addLink(CostGraph.Mark mark, Point2D from, Point2D to) {
    add(
        "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='%.1f'%s><title>%s</title></path>",
        from.getX(),
        from.getY(),
        to.getX(),
        to.getY(),
        colour(mark),
        mark.broken() ? 2.5 : 1 + 1.5 * share(mark.loss(), losses, 0),
        mark.broken() ? " stroke-dasharray='7 3'" : "",
        text(mark.text()));
  }

  private void addVertex(CostGraph.Vertex vertex, Point2D at) {
    boolean square = vertex.label().isEmpty();
    double radius = square ? 5 : 7;
    add(
        "<rect x='%.1f' y='%.1f' width='%3$.0f' height='%3$.0f' rx='%4$.0f' fill='%5$s' stroke='#1a1a1a'><title>%6$s</title></rect>",
        at.getX() - radius,
        at.getY() - radius,
        2 * radius,
        square ? 0 : radius,
        colour(vertex.mark()),
        text(vertex.mark().text()));
  }

  private void addText(String words, double x, double y, String anchor) {
    if (!words.isEmpty()) {
      add(
          "<text x='%.1f' y='%.1f' text-anchor='%s' stroke='#fff' stroke-width='3' stroke-linejoin='round' paint-order='stroke'>%s</text>",
          x, y, anchor, text(words));
    }
  }

  private void addKey() {
    double y = height + KEY - 24;
    if (losses.getCount() > 0) {
      int steps = losses.getMax() > losses.getMin() ? 20 : 1;
      for (int step = 0; step < steps; step++) {
        add(
            "<rect x='%.0f' y='%.0f' width='10' height='10' fill='%s'/>",
            300.0 + 10 * step, y, ramp(step / 19.0));
      }
      addText(graph.scale() + ":  " + NumberText.rounded(losses.getMin()), 294, y + 9, "end");
      addText(steps > 1 ? NumberText.rounded(losses.getMax()) : "", 506, y + 9, "start");
    }
    if (marks().anyMatch(CostGraph.Mark::broken)) {
      add(
          "<path d='M590 %.0fh27' stroke='%s' stroke-width='2.5' stroke-dasharray='7 3'/>",
          y + 5, BROKEN);
      addText("broken hard constraint", 623, y + 9, "start");
    }
  }

  private String colour(CostGraph.Mark mark) {
    if (mark.broken()) {
      return BROKEN;
    }
    return Double.isNaN(mark.loss()) ? "#fff" : ramp(share(mark.loss(), losses, 0));
  }

  private static String ramp(double share) {
    double place = share * (RAMP.length - 1);
    int stop = Math.min((int) place, RAMP.length - 2);
    StringBuilder colour = new StringBuilder("#");
    for (int shift = 16; shift >= 0; shift -= 8) {
      int low = (RAMP[stop] >> shift) & 0xff;
      int high = (RAMP[stop + 1] >> shift) & 0xff;
      colour.append("%02x".formatted(Math.round(low + (place - stop) * (high - low))));
    }
    return colour.toString();
  }

  private static String text(String words) {
    return Encode.forXmlContent(Labels.printable(words));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among our dependencies.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
