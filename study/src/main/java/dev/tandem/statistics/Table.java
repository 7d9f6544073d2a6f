package dev.tandem.statistics;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.store.StoredCurve;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** Rows for a CSV file or a page. A cell is a number or text; NaN is an empty cell. */
@API(status = INTERNAL)
public record Table(List<String> columns, List<List<Object>> rows) {
  /** Below this, pandas reads a number that is written out in full as 0. */
  private static final double SMALLEST_PLAIN = 1e-6;

  private static final MathContext DIGITS = new MathContext(15);

  /** A cell that is text, but is set as a number is. */
  public record Numeral(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /** A cell that is already as a CSV file has it. */
  record Written(String text) {}

  public static boolean isNumber(Object cell) {
    return cell instanceof Number || cell instanceof Mean || cell instanceof Numeral;
  }

  /** A cell as a reader sees it. */
  public static String show(Object cell) {
    if (cell instanceof Double number) {
      return NumberText.rounded(number);
    }
    return cell instanceof Number exact
        ? NumberText.grouped(new BigDecimal(exact.toString()))
        : "" + cell;
  }

  public static Table of(String... columns) {
    return new Table(List.of(columns), new ArrayList<>());
  }

  /** A list among the cells stands for its items. */
  public void add(Object... cells) {
    List<Object> row = flatten(cells);
    if (row.size() != columns.size()) {
      throw new IllegalArgumentException(row + " does not fit " + columns);
    }
    rows.add(row);
  }

  private static List<Object> flatten(Object... cells) {
    List<Object> row = new ArrayList<>();
    for (Object cell : cells) {
      row.addAll(cell instanceof List<?> several ? several : List.of(cell));
    }
    return row;
  }

  static void writeCsv(Writer out, Object... cells) throws IOException {
    List<Object> row = flatten(cells);
    row.replaceAll(Table::csvCell);
    StoredCurve.CSV.printRecord(out, row.toArray());
  }

  /** A setting's text as a cell, so that a negative number is not taken for a formula. */
  static Object numberOrText(String text) {
    return text.matches("-[0-9]+(\\.[0-9]+)?") ? new BigDecimal(text) : text;
  }

  /** Cells that many rows repeat. */
  static List<Written> written(Object... cells) {
    return flatten(cells).stream().map(cell -> new Written(csvCell(cell))).toList();
  }

  private static String csvCell(Object cell) {
    if (cell instanceof Written written) {
      return written.text();
    }
    if (cell instanceof Double number) {
      if (Math.abs(number) < 1e15 && number == Math.rint(number)) {
        return Long.toString(number.longValue());
      }
      if (Math.abs(number) < SMALLEST_PLAIN) {
        return BigDecimal.valueOf(number).round(DIGITS).toString();
      }
      return Double.isFinite(number) ? plain(BigDecimal.valueOf(number).round(DIGITS)) : "";
    }
    if (cell instanceof BigDecimal number) {
      return plain(number);
    }
    String text = cell.toString();
    // Spreadsheets run a cell that starts like a formula, even in quotes.
    String start = text.stripLeading();
    boolean formula = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0;
    return formula && !(cell instanceof Number) ? "'" + text : text;
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
