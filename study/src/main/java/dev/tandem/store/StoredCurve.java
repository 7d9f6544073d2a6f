package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/** A snapshots.csv, read back. Each row holds until the next. */
@API(status = INTERNAL)
public final class StoredCurve {
  public static final String HEADER =
      "time,cost,violations,messages,bytes,idle,best_cost,best_violations";

  /** The last column, which 0.1.0 did not write. */
  public static final String UNIT_COLUMN = ",time_unit";

  private static final List<String> COLUMNS = List.of(HEADER.split(",", -1));

  private final double[][] columns = new double[COLUMNS.size()][64];
  private int rows;

  private StoredCurve() {}

  public static StoredCurve read(Path folder) {
    Path file = folder.resolve(RunFolder.SNAPSHOTS);
    StoredCurve curve = new StoredCurve();
    try (BufferedReader lines = Files.newBufferedReader(file)) {
      String header = lines.readLine();
      boolean hasUnit = (HEADER + UNIT_COLUMN).equals(header);
      if (!hasUnit && !HEADER.equals(header)) {
        throw new InputException(file + ":1: the columns should be " + HEADER + UNIT_COLUMN);
      }
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        curve.add(hasUnit ? withoutUnit(line) : line);
      }
      if (curve.rows == 0) {
        throw new NumberFormatException("no rows");
      }
    } catch (NumberFormatException e) {
      throw new InputException(
          "%s:%d: this file is damaged. Delete its folder and repeat the run"
              .formatted(file, curve.rows + 2),
          e);
    } catch (IOException e) {
      throw TextFile.failure(file.toString(), e);
    }
    return curve;
  }

  /** The numbers of a row that has the {@link #UNIT_COLUMN}. */
  public static String withoutUnit(String row) {
    return row.substring(0, Math.max(0, row.lastIndexOf(',')));
  }

  private void add(String line) {
    String[] cells = line.split(",", -1);
    if (cells.length != columns.length) {
      throw new NumberFormatException(cells.length + " cells");
    }
    for (int column = 0; column < columns.length; column++) {
      if (rows == columns[column].length) {
        columns[column] = Arrays.copyOf(columns[column], 2 * rows);
      }
      columns[column][rows] = Double.parseDouble(cells[column]);
      if (!Double.isFinite(columns[column][rows])) {
        throw new NumberFormatException(cells[column]);
      }
    }
    rows++;
  }

  /** A copy of one column. */
  public double[] values(String name) {
    return Arrays.copyOf(column(name), rows);
  }

  private double[] column(String name) {
    return columns[COLUMNS.indexOf(name)];
  }

  /** The value of one column when another, which never falls, has reached {@code x}. */
  public double at(String xName, double x, String yName) {
    double[] xs = column(xName);
    int low = 0;
    for (int high = rows - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (xs[middle] <= x) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return column(yName)[low];
  }

  public double first(String name) {
    return column(name)[0];
  }

  public double last(String name) {
    return column(name)[rows - 1];
  }

  public boolean everWorseThanBest() {
    return differ("cost", "best_cost") || differ("violations", "best_violations");
  }

  private boolean differ(String one, String other) {
    return !Arrays.equals(column(one), 0, rows, column(other), 0, rows);
  }

  public boolean hasViolations() {
    return Arrays.stream(column("violations"), 0, rows).anyMatch(count -> count > 0);
  }
}
