package dev.tandem.format.dimacs;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.ProblemBuilder;
import java.io.IOException;
import java.util.Set;
import org.apiguardian.api.API;

/** Reads a DIMACS or METIS graph, or a bare list of edges, as a colouring problem. */
@API(status = INTERNAL)
public final class DimacsReader {
  private static final Set<String> METIS_EXTENSIONS = Set.of("graph", "metis");
  private static final String COMMENTS = "cC#%";
  private static final String TAG_EDGES = ". Write each edge as 'e 1 2'";

  private final TextFile file;
  private final Words words;
  private final EdgeSet edges;
  private long vertices = -1;
  private long declaredEdges = -1;
  private boolean tagged;

  /** The numbers on the first line, if it has no tag: they may be an edge or the counts. */
  private long[] opening = {};

  private int openingLine;

  /** How many numbers the other untagged lines have, or 0 before the first of them. */
  private int width;

  private DimacsReader(TextFile file, Words words) {
    this.file = file;
    this.words = words;
    this.edges = new EdgeSet(file);
  }

  /**
   * Reads a graph.
   *
   * @param extension what the file's name ends in, such as {@code col}
   */
  public static ProblemBuilder read(TextFile file, String name, String extension, int colors) {
    if (colors < 1 || colors > Limits.DOMAIN.most()) {
      throw new InputException(
          "--colors must be from 1 to " + Limits.DOMAIN.most() + ", not " + colors);
    }
    MetisGraph metis = MetisGraph.recognise(file).orElse(null);
    if (metis != null) {
      if (metis.isAmbiguous() && !METIS_EXTENSIONS.contains(extension)) {
        throw new InputException(
            "this could be a METIS graph, with a line of neighbours for each vertex, or a list of"
                + " edges. Name it .graph for METIS, or start it with 'p edge'");
      }
      EdgeSet edges = new EdgeSet(file);
      return edges.coloring(name, metis.addTo(edges, file), colors);
    }
    EdgeList list = EdgeList.recognise(file).orElse(null);
    if (list != null) {
      return list.coloring(name, colors);
    }
    return file.read(
        text -> {
          DimacsReader reader = new DimacsReader(file, new Words(text));
          try {
            while (reader.words.upcoming() >= 0) {
              reader.line();
            }
          } catch (InputException e) {
            throw file.locate(reader.words.line(), e);
          }
          return reader.problem(name, extension, colors);
        });
  }

  private void line() throws IOException {
    if (COMMENTS.indexOf(words.upcoming()) >= 0) {
      words.skipLine();
      return;
    }
    CharSequence word = words.borrow("a tag");
    char tag = word.length() == 1 ? Character.toLowerCase(word.charAt(0)) : '0';
    if (tag == 'p') {
      header();
    } else if (tag == 'e' || tag == 'a') {
      tagged = true;
      edge(number("a vertex"), number("a second vertex"));
    } else if (tag >= 'a' && tag <= 'z') {
      file.note(words.line(), "tag " + tag, () -> "the line tagged '" + tag + "' is ignored");
      skipRest();
    } else {
      untagged(Words.integer(word, "a tag such as p or e, or a vertex"));
    }
    if (hasMore()) {
      file.note(words.line(), "weight", "the rest of the line, such as a weight, is ignored");
    }
    skipRest();
  }

  /** Whether the line has more than a comment left. */
  private boolean hasMore() throws IOException {
    return words.moreOnLine() && "#%".indexOf(words.upcoming()) < 0;
  }

  private void skipRest() throws IOException {
    if (words.moreOnLine()) {
      words.skipLine();
    }
  }

  private long number(String what) throws IOException {
    if (!words.moreOnLine()) {
      throw new InputException("the line ends where " + what + " should be");
    }
    return words.integer(what);
  }

  private void header() throws IOException {
    if (vertices >= 0 || edges.listed() > 0 || opening.length > 0) {
      throw new InputException("the 'p' line must come once, before the edges");
    }
    if (!Character.isDigit(words.upcoming())) {
      String kind = words.next("the word edge");
      if (!kind.matches("(?i)edges?|col|band|clq|graph|sp|tw")) {
        throw new InputException("expected 'p edge', a graph, but found p " + Spelling.brief(kind));
      }
    }
    tagged = true;
    declare(number("the number of vertices"));
    declaredEdges = hasMore() ? number("the number of edges") : -1;
  }

  private void declare(long count) {
    Limits.VARIABLES.check(count);
    if (count < 1) {
      throw new InputException("a graph needs at least one vertex");
    }
    vertices = count;
  }

  private void untagged(long first) throws IOException {
    boolean opens = vertices < 0 && edges.listed() == 0 && opening.length == 0;
    if (opens && !hasMore()) {
      declare(first);
      return;
    }
    long second = number("a second vertex");
    if (tagged) {
      edge(first, second);
      return;
    }
    String weight = hasMore() ? words.next("a weight") : "";
    int numbers = weight.isEmpty() ? 2 : 3;
    if (hasMore()
        || (numbers == 3 && !TableCost.isNumber(weight))
        || (width > 0 && numbers != width)) {
      throw new InputException(
          "the lines are not all pairs, nor all pairs with a weight. They could be a matrix, or"
              + " lists of neighbours that do not make a whole METIS graph"
              + TAG_EDGES);
    }
    if (numbers == 3) {
      file.note(words.line(), "weight", "the third number of a line is a weight, and is ignored");
    }
    if (!opens) {
      width = numbers;
      edge(first, second);
    } else if (numbers == 2) {
      opening = new long[] {first, second};
      openingLine = words.line();
    } else {
      opening = new long[] {first, second, (long) Double.parseDouble(weight)};
      openingLine = words.line();
    }
  }

  private void edge(long one, long other) {
    long low = Math.min(one, other);
    long high = Math.max(one, other);
    if (low < 0 || (vertices >= 0 && high > vertices)) {
      throw new InputException(
          "there is no vertex %d: they run from 1%s"
              .formatted(low < 0 ? low : high, vertices < 0 ? "" : " to " + vertices));
    }
    edges.add(low, high, words.line());
  }

  private void settleOpening(String extension) {
    long listed = edges.listed();
    boolean coversAll = opening[0] >= edges.highest() && listed > 0;
    boolean counts = coversAll && opening[1] == listed;
    String pair = "'" + opening[0] + " " + opening[1] + "'";
    if (opening.length == 3) {
      boolean matrix = listed == 2 && edges.highest() <= 1;
      if (width == 2 || counts || matrix || (coversAll && opening[0] == opening[1])) {
        throw new InputException(
            "these three numbers could be a weighted edge, counts or a matrix's row" + TAG_EDGES);
      }
      edge(opening[0], opening[1]);
    } else if (counts && opening[0] == listed && METIS_EXTENSIONS.contains(extension)) {
      throw new InputException(
          "this has the lines of a METIS graph, but does not list each edge from both its ends."
              + " If it is a list of edges, start it with 'p edge'");
    } else if (width == 3 && !counts) {
      throw new InputException(
          "%s has no weight, but does not count the vertices and the %d edges that follow%s"
              .formatted(pair, listed, TAG_EDGES));
    } else if (!counts) {
      edge(opening[0], opening[1]);
    } else if (width == 2 && opening[1] < opening[0]) {
      throw new InputException(
          pair
              + " could be an edge, or the numbers of vertices and edges. Start it with 'e' or 'p edge'");
    } else {
      file.note(openingLine, "counts", pair + " is read as the numbers of vertices and edges");
      declare(opening[0]);
    }
  }

  private ProblemBuilder problem(String name, String extension, int colors) {
    try {
      if (opening.length > 0) {
        settleOpening(extension);
      }
    } catch (InputException e) {
      throw file.locate(openingLine, e);
    }
    int first = edges.first();
    long last = vertices < 0 ? edges.highest() : vertices - 1 + first;
    if (edges.highest() > last) {
      throw new InputException(
          "there are %d vertices, but edges name both 0 and %d"
              .formatted(vertices, edges.highest()));
    }
    if (first == 0 || vertices < 0) {
      String cause =
          tagged && vertices >= 0 ? "an edge names vertex 0" : "there is no 'p edge' line";
      file.note(0, "bare", cause + "; read as vertices " + first + " to " + last);
    }
    if (declaredEdges > edges.listed() && declaredEdges != 2 * edges.listed()) {
      file.note(
          0,
          "short",
          "the header declares %d edges, but %d are listed. Is the file cut short?"
              .formatted(declaredEdges, edges.listed()));
    }
    return edges.coloring(name, last, colors);
  }
}
