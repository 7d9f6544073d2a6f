package dev.tandem.format.network;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The times of one table. Its other cells decide whether the mark in 1.150 is for thousands. */
final class TimeCells {
  private static final Pattern TIME =
      Pattern.compile("([.,]?[0-9][0-9.,'’ \u202F]{0,60}?(?:[eE][-+]?[0-9]+)?) ?(\\p{L}*)");
  private static final Pattern MISSING = Pattern.compile("(?i)|[-–—]|n/?a|nan");
  private static final Pattern AMBIGUOUS = Pattern.compile("[1-9][0-9]{0,2}[.,][0-9]{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[1-9][0-9]{0,2}([.,'’ \u202F])[0-9]{3}(?:\\1[0-9]{3})*(?:(?!\\1)[.,][0-9]+)?");

  private final TextFile file;
  private final char delimiter;
  private final boolean decimalPoints;
  private final boolean decimalCommas;
  private final boolean wholeNumbers;

  TimeCells(TextFile file, char delimiter, List<String> cells) {
    this.file = file;
    this.delimiter = delimiter;
    List<String> clear =
        cells.stream()
            .map(TIME::matcher)
            .filter(Matcher::matches)
            .map(time -> time.group(1))
            .filter(AMBIGUOUS.asMatchPredicate().negate())
            .map(TimeCells::ungrouped)
            .toList();
    this.decimalPoints = clear.stream().anyMatch(number -> number.contains("."));
    this.decimalCommas = clear.stream().anyMatch(number -> number.contains(","));
    this.wholeNumbers = clear.stream().anyMatch(number -> number.matches("[1-9][0-9]{1,2}"));
  }

  static boolean isTime(String cell) {
    Matcher time = TIME.matcher(cell);
    return time.matches() && time.group(2).matches("(?i)|[mnuµμ]?s");
  }

  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  private static String ungrouped(String number) {
    Matcher grouped = GROUPED.matcher(number);
    return grouped.matches() ? number.replace(grouped.group(1), "") : number;
  }

  /** The cell with a decimal point and no other mark. Text that is no time stays as it is. */
  String plain(String cell, int line) {
    Matcher time = TIME.matcher(cell);
    if (!time.matches()) {
      return cell;
    }
    String number = time.group(1);
    boolean decimal = AMBIGUOUS.matcher(number).matches() && hasDecimalMark(number, line);
    return (decimal ? number : ungrouped(number)).replace(',', '.') + time.group(2);
  }

  private boolean hasDecimalMark(String number, int line) {
    boolean point = number.contains(".");
    String whole = ungrouped(number);
    String fraction = number.replace(',', '.');
    if (decimalPoints != decimalCommas) {
      if (point != decimalPoints) {
        file.note(
            line,
            "thousands",
            "%s is read as %s, since other times have a decimal %s"
                .formatted(number, whole, decimalPoints ? "point" : "comma"));
      }
      return point == decimalPoints;
    }
    // Commas between cells go with decimal points. Three decimals everywhere are ping's habit.
    boolean likely = delimiter == ',' ? point : !wholeNumbers;
    if (decimalPoints || !likely) {
      throw file.error(
          line,
          "%s may have a thousands %s or a decimal one. Write %s or %s0"
              .formatted(Spelling.quote(number), point ? "point" : "comma", whole, fraction));
    }
    if (wholeNumbers || !point || delimiter == ';') {
      file.note(
          line,
          "decimal",
          "%s is read with a decimal mark. If it has a thousands mark, write %s"
              .formatted(number, whole));
    }
    return true;
  }
}
