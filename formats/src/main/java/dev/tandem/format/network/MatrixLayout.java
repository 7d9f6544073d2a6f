package dev.tandem.format.network;

import dev.tandem.format.text.CsvFile.Row;
import dev.tandem.format.text.TextFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings a table of round trips into one layout: a header, and rows that begin with a name.
 *
 * @param titles the text above the header
 * @param rows after the header; all are as wide as it is
 */
record MatrixLayout(List<String> titles, Row header, List<Row> rows) {
  static final String EXAMPLE =
      "The first row names the regions, as in 'from,east,west', and each has a row, as in"
          + " 'east,0.4,62'";

  static MatrixLayout of(TextFile file, List<Row> all) {
    List<Row> filled = all.stream().filter(row -> !texts(row).isEmpty()).toList();
    int first = 0;
    while (first < filled.size() && isTitle(filled.get(first))) {
      first++;
    }
    if (first == filled.size()) {
      throw file.error(0, "no regions. " + EXAMPLE);
    }
    // The header of a single region has one name, and looks like a title.
    if (first > 0 && texts(filled.get(first - 1)).equals(texts(filled.get(first)).subList(0, 1))) {
      first--;
    }
    List<String> titles =
        filled.subList(0, first).stream().flatMap(row -> texts(row).stream()).toList();
    List<Row> table = withoutEmptyMargins(filled.subList(first, filled.size()));
    if (hasNoNames(file, table)) {
      table = numbered(file, table);
    } else if (listsPairs(table)) {
      table = pivoted(file, table);
    }
    return new MatrixLayout(titles, table.get(0), table.subList(1, table.size()));
  }

  private static List<String> texts(Row row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
  }

  private static boolean isTitle(Row row) {
    return texts(row).size() == 1 && !TimeCells.isTime(texts(row).get(0));
  }

  /** Drops the columns at either side that have nothing in them. */
  private static List<Row> withoutEmptyMargins(List<Row> rows) {
    int widest = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    int[] used =
        IntStream.range(0, widest)
            .filter(column -> rows.stream().anyMatch(row -> !cell(row, column).isEmpty()))
            .toArray();
    // In a triangle with no names and no diagonal, an empty column is part of the matrix.
    boolean bare = rows.stream().allMatch(row -> isNumeric(row.cells()));
    int from = bare && widest - used[0] != rows.size() ? 0 : used[0];
    int until = used[used.length - 1] + 1;
    return rows.stream()
        .map(
            row ->
                new Row(
                    row.line(), IntStream.range(from, until).mapToObj(c -> cell(row, c)).toList()))
        .toList();
  }

  private static String cell(Row row, int column) {
    return column < row.cells().size() ? row.cells().get(column) : "";
  }

  private static boolean isNumeric(List<String> cells) {
    return cells.stream().allMatch(cell -> TimeCells.isTime(cell) || TimeCells.isMissing(cell));
  }

  /** Regions may be named by numbers, but then the corner is not like the rest of the diagonal. */
  private static boolean hasNoNames(TextFile file, List<Row> table) {
    List<String> top = table.get(0).cells();
    if (!table.stream().allMatch(row -> isNumeric(row.cells()))) {
      return false;
    }
    if (TimeCells.isTime(top.get(0))) {
      return true;
    }
    boolean counted =
        Stream.of(0, 1)
            .anyMatch(
                less ->
                    IntStream.range(1, top.size())
                        .allMatch(i -> top.get(i).equals(Integer.toString(i - less))));
    if (!counted
        && IntStream.range(1, table.size())
            .allMatch(i -> TimeCells.isMissing(cell(table.get(i), i)))) {
      throw file.error(
          table.get(0).line(),
          "these numbers may be times or the regions' names. Write 0 on the diagonal, or add names. "
              + EXAMPLE);
    }
    return false;
  }

  private static List<Row> numbered(TextFile file, List<Row> table) {
    int line = table.get(0).line();
    int size = table.get(0).cells().size();
    if (size != table.size()) {
      throw file.error(
          line,
          "a matrix with no names must be square, but this has %d rows and %d columns. %s"
              .formatted(table.size(), size, EXAMPLE));
    }
    file.note(
        line, "names", "the matrix has no names, so its regions are region1 to region" + size);
    List<String> names = IntStream.rangeClosed(1, size).mapToObj(i -> "region" + i).toList();
    List<Row> named = new ArrayList<>(List.of(row(line, "", names)));
    for (int i = 0; i < size; i++) {
      named.add(row(table.get(i).line(), names.get(i), table.get(i).cells()));
    }
    return named;
  }

  private static Row row(int line, String first, List<String> rest) {
    return new Row(line, Stream.concat(Stream.of(first), rest.stream()).toList());
  }

  /** Rows begin with two names, and no heading is a row's name. */
  private static boolean listsPairs(List<Row> table) {
    List<String> top = table.get(0).cells();
    List<Row> timed =
        table.stream().filter(row -> row.cells().stream().anyMatch(TimeCells::isTime)).toList();
    return top.size() >= 3
        && !timed.isEmpty()
        && timed.stream().noneMatch(row -> isNumeric(List.of(cell(row, 1))))
        && timed.stream().noneMatch(row -> top.subList(2, top.size()).contains(cell(row, 0)));
  }

  private static List<Row> pivoted(TextFile file, List<Row> table) {
    Row top = table.get(0);
    if (top.cells().size() > 3) {
      throw file.error(
          top.line(),
          "a table with one row for each pair must have just three columns, as in 'from,to,rtt'");
    }
    boolean headed = !TimeCells.isTime(cell(top, 2));
    List<Row> pairs = table.subList(headed ? 1 : 0, table.size());
    Set<List<String>> seen = new HashSet<>();
    for (Row pair : pairs) {
      if (pair.cells().subList(0, 2).contains("") || !seen.add(pair.cells().subList(0, 2))) {
        throw file.error(
            pair.line(),
            "a table with one row for each pair must name both ends, and no pair twice");
      }
    }
    List<String> names =
        pairs.stream().flatMap(pair -> pair.cells().stream().limit(2)).distinct().toList();
    List<Row> matrix = new ArrayList<>(List.of(row(top.line(), headed ? cell(top, 2) : "", names)));
    for (String from : names) {
      List<String> times = new ArrayList<>(names.stream().map(unused -> "").toList());
      List<Row> own = pairs.stream().filter(pair -> cell(pair, 0).equals(from)).toList();
      own.forEach(pair -> times.set(names.indexOf(cell(pair, 1)), cell(pair, 2)));
      matrix.add(row(own.isEmpty() ? top.line() : own.get(0).line(), from, times));
    }
    return matrix;
  }
}
