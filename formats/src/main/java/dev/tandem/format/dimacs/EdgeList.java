package dev.tandem.format.dimacs;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.ProblemBuilder;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A list of edges that DIMACS has no room for: its vertices are names or scattered numbers, or it
 * has commas, a heading, or the attributes that networkx writes.
 */
final class EdgeList {
  private static final Pattern TAGGED =
      Pattern.compile(
          "(?im)^\\h*+(p\\h++((edges?|col|band|clq|graph|sp|tw)\\h|\\d|\\w++\\h++\\d++\\h++\\d)|[ea]\\h++-?\\d++\\h++-?\\d)");
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,19}(\\.0+)?|\\d(\\.\\d{1,30})?[eE]\\+?\\d\\d?");
  private static final String END = "(node|vertex|id)[ _]?";
  private static final String SOURCE =
      "(?i)(source|src|from|start|origin)([ _]?(node|id))*|" + END + "[1a]";
  private static final String TARGET =
      "(?i)(target|dst|dest|destination|to|end)([ _]?(node|id))*|" + END + "[2b]";

  private final TextFile file;
  private EdgeFields first = EdgeFields.of("", null);
  private int firstLine;
  private boolean headed;
  private int source = 0;
  private int target = 1;

  // What the lines after the first are like.
  private long numbered;
  private long named;
  private boolean plain = true;

  /** How often each vertex is named, in the order in which they first are. */
  private final Map<String, Integer> uses = new LinkedHashMap<>();

  private EdgeList(TextFile file) {
    this.file = file;
  }

  /** The list, unless the file is DIMACS or a plain list of vertices that count from 0 or 1. */
  static Optional<EdgeList> recognise(TextFile file) {
    if (TAGGED.matcher(file.text()).find()) {
      return Optional.empty();
    }
    EdgeList list = new EdgeList(file);
    list.lines(list::survey);
    list.headed |=
        list.hasNumbers()
            && list.first.fields().stream().limit(2).noneMatch(NUMBER.asMatchPredicate());
    boolean bare = list.plain && list.first.plain();
    if (bare && list.hasNumbers() && (list.named > 0 || list.first.fields().size() == 1)) {
      return Optional.empty();
    }
    if (list.first.fields().size() < 2 && bare && list.named == 0) {
      return Optional.empty();
    }
    list.edges((ends, line) -> ends.forEach(list::use));
    bare &= !list.first.get(0).contains("+");
    boolean dimacs =
        bare && !list.headed && list.hasNumbers() && (list.isDense() || list.mayCount());
    return dimacs ? Optional.empty() : Optional.of(list);
  }

  private void lines(ObjIntConsumer<EdgeFields> action) {
    Iterator<String> lines = file.text().lines().iterator();
    Character usual = null;
    for (int line = 1; lines.hasNext(); line++) {
      try {
        String text = lines.next();
        Limits.WORD.check(text.length());
        EdgeFields row = EdgeFields.of(text, usual);
        if (!row.fields().isEmpty() && !text.startsWith("sep=")) {
          if (usual == null && !(isRemark(row) && row.separator() == ' ')) {
            usual = row.separator();
          }
          action.accept(row, line);
        }
      } catch (InputException e) {
        throw file.locate(line, e);
      }
    }
  }

  private void survey(EdgeFields row, int line) {
    if (firstLine == 0 || (numbered + named == 0 && isRemark(first) && isNumbered(row))) {
      first = row;
      firstLine = line;
      headed = column(SOURCE) >= 0 && column(TARGET) >= 0;
      source = headed ? column(SOURCE) : 0;
      target = headed ? column(TARGET) : 1;
    } else if (isNumbered(row)) {
      numbered++;
      plain &= row.plain();
    } else if (!isRemark(row)) {
      named++;
      plain &= row.plain();
    }
  }

  private int column(String heading) {
    return IntStream.range(0, first.fields().size())
        .filter(i -> first.get(i).matches(heading))
        .findFirst()
        .orElse(-1);
  }

  private boolean isNumbered(EdgeFields row) {
    return NUMBER.matcher(row.get(source)).matches() && NUMBER.matcher(row.get(target)).matches();
  }

  /** Among numbers, this is a comment of DIMACS. */
  private static boolean isRemark(EdgeFields row) {
    return row.get(0).startsWith("c") || row.get(0).startsWith("C");
  }

  /** Whether the vertices are numbers, so that any other word is a slip. */
  private boolean hasNumbers() {
    return numbered + (isNumbered(first) ? 1 : 0) > named;
  }

  private void edges(ObjIntConsumer<List<String>> action) {
    boolean numbers = hasNumbers();
    lines(
        (row, line) -> {
          if (line >= firstLine
              && !(headed && line == firstLine)
              && !(numbers && isRemark(row) && !isNumbered(row))) {
            action.accept(
                List.of(vertex(row.get(source), numbers), vertex(row.get(target), numbers)), line);
          }
        });
  }

  private static String vertex(String word, boolean numbers) {
    if (word.isEmpty()) {
      throw new InputException(
          "the line ends where a second vertex should be, or a vertex is blank");
    }
    if (word.startsWith("\"")) {
      throw new InputException("a quotation mark is not closed on its line");
    }
    if (numbers && !(NUMBER.matcher(word).matches() && Double.parseDouble(word) % 1 == 0)) {
      throw new InputException(
          "most vertices are whole numbers, but this one is " + Spelling.quote(word));
    }
    if (!numbers || (!word.startsWith("0") && word.chars().allMatch(Character::isDigit))) {
      return Normalizer.normalize(word, Form.NFC);
    }
    return new BigDecimal(word).toBigInteger().toString();
  }

  private void use(String vertex) {
    uses.merge(vertex, 1, Integer::sum);
    Limits.VARIABLES.check(uses.size());
  }

  private double highest() {
    return uses.keySet().stream().mapToDouble(Double::parseDouble).max().orElse(0);
  }

  /** If at least half of the numbers are named, the others are vertices that have no edge. */
  private boolean isDense() {
    return highest() <= Math.min(2L * uses.size(), Limits.VARIABLES.most());
  }

  /** Whether the first line could be the numbers of vertices and edges. */
  private boolean mayCount() {
    return !headed
        && !first.attributed()
        && numbered > 0
        && first.get(1).equals(Long.toString(numbered))
        && Double.parseDouble(first.get(0)) >= highest();
  }

  /** Refuses what could be a matrix or lists of neighbours. */
  private void checkWidths() {
    int width = first.fields().size();
    boolean square = width > 2 && numbered + named + (headed ? 0 : 1) == width;
    boolean matrix = square && hasNumbers() && highest() <= 1;
    lines(
        (row, line) -> {
          if (line < firstLine
              || (headed && line == firstLine)
              || (hasNumbers() && !isNumbered(row))) {
            return;
          }
          int size = row.fields().size();
          boolean weighted = size == 3 && TableCost.isNumber(row.get(2).replace(',', '.'));
          if (matrix
              || (headed ? size > Math.max(3, width) : size != width || (size > 2 && !weighted))) {
            throw new InputException(
                "the lines are not all pairs, nor all pairs with a weight. They could be a matrix, or lists"
                    + " of neighbours. Put names with spaces in quotes, and name more columns in a"
                    + " heading such as source,target,kind");
          }
          if (size > 2 || row.attributed()) {
            file.note(
                0, "weight", "what follows an edge's two vertices, such as a weight, is ignored");
          }
        });
  }

  private void noteLookalikes(List<String> vertices) {
    Map<String, String> byLook = new HashMap<>();
    for (String vertex : vertices) {
      String look = Normalizer.normalize(vertex, Form.NFKC).toLowerCase(Locale.ROOT);
      String other =
          byLook.putIfAbsent(
              look.endsWith(".") ? look.substring(0, look.length() - 1) : look, vertex);
      if (other != null) {
        file.note(
            0,
            "lookalike",
            "%s and %s are read as two vertices. If they are one, spell them alike"
                .formatted(Spelling.quote(other), Spelling.quote(vertex)));
      }
    }
  }

  ProblemBuilder coloring(String name, int colors) {
    checkWidths();
    if (!headed && column("(?i)source|target") >= 0 && column("(?i)weight") >= 0) {
      throw file.error(firstLine, "this heading needs both a source and a target");
    }
    EdgeSet edges = new EdgeSet(file);
    if (hasNumbers() && mayCount()) {
      throw file.error(
          firstLine,
          "this line could be an edge, or the numbers of vertices and edges. Put the heading source,target above the edges");
    }
    if (headed) {
      file.note(firstLine, "heading", "this line is read as a heading");
    } else if (!hasNumbers()
        && uses.size() > 2
        && uses.getOrDefault(first.get(0), 0) + uses.getOrDefault(first.get(1), 0) == 2) {
      file.note(
          firstLine,
          "heading",
          "this line is read as an edge. If it is a heading, put # before it");
    }
    if (hasNumbers()
        && isDense()
        && uses.keySet().stream().noneMatch(vertex -> vertex.startsWith("-"))) {
      edges(
          (ends, line) ->
              edges.add(Long.parseLong(ends.get(0)), Long.parseLong(ends.get(1)), line));
      file.note(
          0,
          "bare",
          "there is no 'p edge' line; read as vertices %d to %d"
              .formatted(edges.first(), edges.highest()));
      return edges.coloring(name, edges.highest(), colors);
    }
    List<String> vertices = new ArrayList<>(uses.keySet());
    noteLookalikes(vertices);
    if (hasNumbers()) {
      vertices.sort(Comparator.comparing(BigDecimal::new));
    }
    Map<String, Integer> places = new HashMap<>();
    vertices.forEach(vertex -> places.put(vertex, places.size()));
    edges(
        (ends, line) ->
            edges.add(
                places.getOrDefault(ends.get(0), 0), places.getOrDefault(ends.get(1), 0), line));
    file.note(
        0,
        "bare",
        "read as a list of edges, between the %d vertices that it names"
            .formatted(vertices.size()));
    return edges.coloring(name, vertices.size(), vertices::get, colors);
  }
}
