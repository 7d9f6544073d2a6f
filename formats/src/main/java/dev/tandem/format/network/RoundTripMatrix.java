package dev.tandem.format.network;

import dev.tandem.delay.Delay;
import dev.tandem.format.text.CsvFile;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A CSV file of round-trip times, with a row and a column for each region. */
final class RoundTripMatrix {
  private final TextFile file;
  private final String unit;
  private final List<String> regions = new ArrayList<>();
  private final Map<String, Integer> rowLines = new HashMap<>();
  private final Map<Direction, Long> nanos = new HashMap<>();

  private RoundTripMatrix(TextFile file, String unit) {
    this.file = file;
    this.unit = unit;
  }

  /** Bare numbers take {@code unit}. */
  static RoundTripMatrix read(Path path, String unit) {
    RoundTripMatrix matrix = new RoundTripMatrix(TextFile.open(path), unit);
    matrix.parse(CsvFile.read(matrix.file));
    return matrix;
  }

  private void parse(CsvFile table) {
    for (CsvFile.Row row : table.rows()) {
      List<String> cells = new ArrayList<>(row.cells());
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      // Spreadsheets that write decimal commas put semicolons or tabs between the cells.
      addRow(cells, row.line(), table.delimiter() != ',');
    }
    if (regions.isEmpty()) {
      throw file.error(
          0,
          "no regions. The first row names them, as in 'from,east,west', and each has a row, as in"
              + " 'east,0.4,62'");
    }
    for (String region : regions) {
      if (!rowLines.containsKey(region)) {
        throw file.error(0, "region " + Spelling.quote(region) + " has a column but no row");
      }
    }
  }

  private void addRow(List<String> cells, int line, boolean decimalCommas) {
    if (regions.isEmpty()) {
      // A line of one cell above the names is a title.
      cells.stream().skip(1).forEach(regions::add);
      if (regions.contains("") || Set.copyOf(regions).size() < regions.size()) {
        throw file.error(line, "the first row must name each region once");
      }
    } else if (!cells.isEmpty()) {
      String name = cells.get(0);
      String from =
          regions.contains(name)
              ? name
              : regions.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
      if (!regions.contains(from)) {
        throw file.error(
            line,
            Spelling.quote(from)
                + " has a row, but the first row does not name it"
                + Spelling.hint(from, regions));
      }
      if (rowLines.put(from, line) != null) {
        throw file.error(line, "region " + Spelling.quote(from) + " has two rows");
      }
      if (cells.size() > regions.size() + 1) {
        throw file.error(
            line, "%d times for %d regions".formatted(cells.size() - 1, regions.size()));
      }
      for (int column = 1; column < cells.size(); column++) {
        addCell(
            new Direction(from, regions.get(column - 1)), cells.get(column), line, decimalCommas);
      }
    }
  }

  private void addCell(Direction direction, String cell, int line, boolean decimalCommas) {
    if (cell.isEmpty() || cell.equals("-")) {
      return;
    }
    try {
      nanos.put(
          direction, SampleFile.parse(decimalCommas ? cell.replace(',', '.') : cell, unit).ticks());
    } catch (InputException e) {
      throw file.error(
          line,
          "%s, under %s, is not a round-trip time. Write a number such as 12.5, or leave the cell empty"
              .formatted(Spelling.quote(cell), Spelling.quote(direction.to())));
    }
  }

  List<String> regions() {
    return regions;
  }

  /** Half the round trip. An empty cell takes its mirror image's time, or on the diagonal zero. */
  Delay oneWay(Direction direction) {
    Long roundTrip =
        nanos.getOrDefault(direction, nanos.get(new Direction(direction.to(), direction.from())));
    if (roundTrip == null && !direction.from().equals(direction.to())) {
      throw file.error(
          rowLines.getOrDefault(direction.from(), 0),
          "no time between %s and %s, either way"
              .formatted(Spelling.quote(direction.from()), Spelling.quote(direction.to())));
    }
    long half = roundTrip == null ? 0 : roundTrip / 2;
    return new Delay.Uniform(half, half, true);
  }
}
