package dev.tandem.format.network;

import dev.tandem.delay.Delay;
import dev.tandem.format.text.CsvFile;
import dev.tandem.format.text.CsvFile.Row;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A CSV file of round-trip times, with a row and a column for each region. */
final class RoundTripMatrix {
  private final TextFile file;
  private final Optional<String> givenUnit;
  private final MatrixLayout table;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final Map<Integer, String> columnUnits = new HashMap<>();
  private final Map<Direction, Long> nanos = new HashMap<>();

  private RoundTripMatrix(TextFile file, Optional<String> givenUnit) {
    this.file = file;
    this.givenUnit = givenUnit;
    CsvFile csv = CsvFile.read(file);
    this.table = MatrixLayout.of(file, csv.rows());
    findColumns();
    table.rows().forEach(this::addRow);
    for (String region : columns.keySet()) {
      if (!rows.containsKey(region)) {
        throw file.error(0, "region " + Spelling.quote(region) + " has a column but no row");
      }
    }
    readTimes(csv.delimiter());
  }

  /** Bare numbers take the given unit, or else the one that the table names, or else ms. */
  static RoundTripMatrix read(Path path, Optional<String> unit) {
    return new RoundTripMatrix(TextFile.open(path), unit);
  }

  private void findColumns() {
    Row header = table.header();
    for (int column = 1; column < header.cells().size(); column++) {
      addColumn(column, header.cells().get(column), header.line());
    }
    if (columns.isEmpty()) {
      throw file.error(0, "no regions. " + MatrixLayout.EXAMPLE);
    }
  }

  private void addColumn(int column, String heading, int line) {
    String name = hasRow(heading) ? heading : TimeUnits.BRACKETED.matcher(heading).replaceAll("");
    if (!name.equals(heading)) {
      TimeUnits.in(heading).ifPresent(unit -> columnUnits.put(column, unit));
    }
    Optional<Row> timed =
        table.rows().stream().filter(row -> TimeCells.isTime(row.cells().get(column))).findFirst();
    if (timed.isEmpty() && !hasRow(name)) {
      if (!name.isEmpty()) {
        file.note(
            line,
            "column",
            "column " + Spelling.quote(name) + " has no times and no row, so it is skipped");
      }
    } else if (name.isEmpty() && !columns.isEmpty() && timed.isPresent()) {
      throw file.error(
          timed.get().line(),
          "%d times for %d regions. A comma inside a number splits it in two"
              .formatted(column, columns.size()));
    } else if (name.isEmpty() || columns.put(name, column) != null) {
      throw file.error(line, "the first row must name each region once");
    }
  }

  private boolean hasRow(String name) {
    return !name.isEmpty()
        && table.rows().stream().anyMatch(row -> row.cells().get(0).equalsIgnoreCase(name));
  }

  private void addRow(Row row) {
    String name = row.cells().get(0);
    Optional<String> from =
        columns.containsKey(name)
            ? Optional.of(name)
            : columns.keySet().stream().filter(name::equalsIgnoreCase).findFirst();
    if (from.isPresent()) {
      if (rows.put(from.get(), row) != null) {
        throw file.error(row.line(), "region " + Spelling.quote(from.get()) + " has two rows");
      }
    } else if (row.cells().stream().anyMatch(TimeCells::isTime)) {
      throw file.error(
          row.line(),
          Spelling.quote(name)
              + " has a row, but the first row does not name it"
              + Spelling.hint(name, regions())
              + ". "
              + MatrixLayout.EXAMPLE);
    } else if (columns.values().stream()
        .anyMatch(c -> TimeUnits.in(row.cells().get(c)).isPresent())) {
      columns
          .values()
          .forEach(
              c -> TimeUnits.in(row.cells().get(c)).ifPresent(unit -> columnUnits.put(c, unit)));
    } else {
      TimeUnits.in(name)
          .ifPresent(unit -> columns.values().forEach(c -> columnUnits.putIfAbsent(c, unit)));
      file.note(row.line(), "row", "this row has no region and no times, so it is skipped");
    }
  }

  private void readTimes(char delimiter) {
    List<String> headings =
        Stream.concat(Stream.of(table.header().cells().get(0)), table.titles().stream()).toList();
    if (headings.stream().anyMatch(text -> text.matches("(?is).*one[-_ ]?way.*"))) {
      file.note(0, "one way", "a heading says one way, but these times are halved, as round trips");
    }
    Optional<String> overall = headings.stream().flatMap(h -> TimeUnits.in(h).stream()).findFirst();
    List<String> all =
        rows.values().stream()
            .flatMap(row -> columns.values().stream().map(row.cells()::get))
            .toList();
    TimeCells cells = new TimeCells(file, delimiter, all);
    // A comment, or a unit in some cells, only casts doubt on the unit of bare numbers.
    Optional<String> hinted =
        Stream.concat(
                file.text().lines().filter(line -> line.startsWith("#")),
                all.stream().map(cell -> cell.replaceFirst(".*[0-9] ?", "")))
            .flatMap(text -> TimeUnits.in(text).stream())
            .filter(unit -> !unit.equals("ms"))
            .findFirst();
    rows.forEach(
        (from, row) ->
            columns.forEach(
                (to, column) -> {
                  String cell = row.cells().get(column);
                  if (!TimeCells.isMissing(cell)) {
                    String plain = cells.plain(cell, row.line());
                    Optional<String> named =
                        Optional.ofNullable(columnUnits.get(column)).or(() -> overall);
                    String unit = plain.matches(".*[1-9][0.]*") ? unit(named, hinted) : "ms";
                    nanos.put(new Direction(from, to), parse(plain, unit, cell, to, row.line()));
                  }
                }));
  }

  private String unit(Optional<String> named, Optional<String> hinted) {
    String unit = givenUnit.or(() -> named).orElse("ms");
    Optional<String> other =
        named
            .or(() -> hinted.filter(unused -> givenUnit.isEmpty()))
            .filter(u -> !u.equals(unit.replace('µ', 'u')));
    if (other.isPresent()) {
      noteOnce(
          "the table mentions %s, but bare numbers are read as %s. Set 'unit' in the network file to change that"
              .formatted(other.get(), unit));
    } else if (givenUnit.isEmpty() && !unit.equals("ms")) {
      noteOnce("bare numbers are read as " + unit + ", as the table says");
    }
    return unit;
  }

  private void noteOnce(String note) {
    if (file.notes().stream().noneMatch(earlier -> earlier.endsWith(note))) {
      file.note(0, note, note);
    }
  }

  private long parse(String plain, String unit, String cell, String column, int line) {
    try {
      return SampleFile.parse(plain, unit).ticks();
    } catch (InputException e) {
      throw file.error(
          line,
          "%s, under %s, is not a round-trip time. Write a number such as 12.5, or leave the cell empty"
              .formatted(Spelling.quote(cell), Spelling.quote(column)));
    }
  }

  List<String> regions() {
    return List.copyOf(columns.keySet());
  }

  /** What the user should hear, once all the delays have been asked for. */
  List<String> notes() {
    return file.notes();
  }

  /**
   * Half the round trip. A cell that is empty or 0 takes its mirror image's time, since a round
   * trip goes both ways. An empty one on the diagonal is zero.
   */
  Delay oneWay(Direction direction) {
    Long own = nanos.get(direction);
    Long mirror = nanos.get(new Direction(direction.to(), direction.from()));
    long roundTrip = own != null && own > 0 ? own : mirror != null ? mirror : 0;
    int line = rows.getOrDefault(direction.from(), table.header()).line();
    String pair = Spelling.quote(direction.from()) + " and " + Spelling.quote(direction.to());
    if (!direction.from().equals(direction.to())) {
      if (own == null && mirror == null) {
        throw file.error(line, "no time between " + pair + ", either way");
      }
      if (own != null && own == 0) {
        file.note(
            line,
            roundTrip == 0 ? "no delay" : "mirror",
            roundTrip == 0
                ? "the time between " + pair + " is 0, so their messages have no delay"
                : "the 0 between "
                    + pair
                    + " is taken as not measured, so the other way's time holds");
      }
    }
    return new Delay.Uniform(roundTrip / 2, roundTrip / 2, true);
  }
}
