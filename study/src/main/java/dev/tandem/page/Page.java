package dev.tandem.page;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.disk.AtomicFile;
import dev.tandem.figure.Chart;
import dev.tandem.figure.Svg;
import dev.tandem.format.text.UniqueNames;
import dev.tandem.statistics.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.owasp.encoder.Encode;

/** A report.html with no script and no outside resource. All text is escaped here. */
@API(status = INTERNAL)
public final class Page {
  static final String FILE = "report.html";
  static final int MOST_ROWS = 300;
  private static final int SHORT_TEXT = 20;
  private static final int LONGEST_TEXT = 1200;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <style>
      body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
        max-width: 76rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
      h1 { font-size: 1.6rem }
      h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #bbb }
      .notice { border-left: 5px solid #b34700; background: #fff3e8; padding: .5rem .8rem }
      .table { overflow-x: auto; margin: 1rem 0 }
      table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
      th, td { padding: .2rem .5rem; text-align: left; vertical-align: top }
      .short { white-space: nowrap }
      thead th { border-bottom: 1px solid #1a1a1a; vertical-align: bottom }
      tbody tr:nth-child(even) { background: #f3f3f3 }
      .number { text-align: right; white-space: nowrap }
      thead th.number, thead th.short { white-space: normal }
      figure { margin: 1.5rem 0; break-inside: avoid }
      figure svg { max-width: 100%; height: auto }
      @media screen { figure.tall { max-height: 85vh; overflow-y: auto; border: 1px solid #bbb } }
      figcaption { font-size: 13px; max-width: 48rem }
      </style>
      """;

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final Map<String, String> figures = new LinkedHashMap<>();
  private final UniqueNames fileNames = new UniqueNames();
  private final List<String> undrawn = new ArrayList<>();

  Page(String title) {
    this.title = title;
    element("h1", "", title);
  }

  void heading(String text) {
    element("h2", "", text);
  }

  void paragraph(String text) {
    element("p", "", text);
  }

  void notice(String text) {
    element("p", " class=\"notice\"", text);
  }

  void facts(Map<String, ?> facts) {
    body.append("<div class=\"table\"><table><tbody>\n");
    facts.forEach(
        (name, value) -> {
          body.append("<tr>");
          element("th", " scope=\"row\"", name);
          element("td", "", Table.show(value));
          body.append("</tr>");
        });
    body.append("</tbody></table></div>\n");
  }

  /** Shows the first rows, and refers to {@code source} for any others. */
  void table(Table table, String source) {
    table(table, source, MOST_ROWS);
  }

  void table(Table table, String source, int most) {
    if (table.rows().isEmpty()) {
      return;
    }
    body.append("<div class=\"table\"><table><thead><tr>");
    for (int column = 0; column < table.columns().size(); column++) {
      element("th", alignment(table.rows().get(0).get(column)), table.columns().get(column));
    }
    body.append("</tr></thead><tbody>\n");
    for (List<Object> row : table.rows().subList(0, Math.min(most, table.rows().size()))) {
      body.append("<tr>");
      row.forEach(cell -> element("td", alignment(cell), Table.show(cell)));
      body.append("</tr>");
    }
    body.append("</tbody></table></div>\n");
    if (table.rows().size() > most) {
      paragraph((table.rows().size() - most) + " more rows are in " + source + ".");
    }
  }

  private static String alignment(Object cell) {
    if (Table.isNumber(cell)) {
      return " class=\"number\"";
    }
    return cell.toString().length() <= SHORT_TEXT ? " class=\"short\"" : "";
  }

  /** Adds a figure, or a notice if it cannot be drawn: the tables are worth having without it. */
  void figure(String name, Chart chart, String caption) {
    if (chart.isEmpty()) {
      paragraph("Figure " + name + " has nothing to show. " + String.join(" ", chart.notes()));
      return;
    }
    figure(
        name,
        () -> Svg.draw(chart, "f" + figures.size()),
        caption,
        chart.style().notes() ? "" : " " + String.join(" ", chart.notes()));
  }

  /** The same for any drawing; {@code notes} follow the caption and the name of its file. */
  void figure(String name, Supplier<String> drawing, String caption, String notes) {
    String svg;
    try {
      svg = drawing.get();
    } catch (RuntimeException | LinkageError e) {
      undrawn.add("figure " + name + " could not be drawn: " + e);
      notice("Figure " + name + " could not be drawn: " + e);
      return;
    }
    String file = "figures/" + fileNames.unique(name) + ".svg";
    figures.put(file, svg);
    body.append("<figure>\n").append(svg);
    element("figcaption", "", caption + " (" + file + ")." + notes);
    body.append("</figure>\n");
  }

  /** Adds SVG whose text is already escaped, in a box that scrolls. */
  void tallDrawing(String svg) {
    body.append("<figure class=\"tall\" tabindex=\"0\">\n").append(svg).append("</figure>\n");
  }

  /** Tells the reader, and whoever writes the page, that something is missing from it. */
  void undrawn(String warning) {
    undrawn.add(warning);
    notice("Warning: " + warning);
  }

  /** The files of the figures so far, within the folder. */
  Set<String> figureFiles() {
    return Set.copyOf(figures.keySet());
  }

  /** Writes the page and its figures, in place of those of an earlier page. */
  List<String> writeAlone(Path folder) {
    return write(folder, Map.of(DrawnFiles.FILE, DrawnFiles.removeOthers(folder, figureFiles())));
  }

  /** Writes the page, its figures and {@code others} together; returns what was not drawn. */
  List<String> write(Path folder, Map<String, AtomicFile.Content> others) {
    Map<Path, AtomicFile.Content> files = new LinkedHashMap<>();
    others.forEach((name, content) -> files.put(folder.resolve(name), content));
    figures.forEach((name, svg) -> files.put(folder.resolve(name), out -> out.write(svg)));
    files.put(
        folder.resolve(FILE),
        out ->
            out.append(HEAD)
                .append("<title>" + escape(title) + "</title>\n</head>\n<body>\n")
                .append(body)
                .append("</body>\n</html>\n"));
    AtomicFile.writeAll(files);
    return undrawn;
  }

  private void element(String tag, String attributes, String text) {
    body.append("<" + tag + attributes + ">" + escape(text) + "</" + tag + ">\n");
  }

  private static String escape(String text) {
    return Encode.forHtml(
        text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "…" : text);
  }
}
