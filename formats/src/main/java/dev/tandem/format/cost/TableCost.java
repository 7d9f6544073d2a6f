package dev.tandem.format.cost;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Precision;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** One cost of a table: a count of 10<sup>-scale</sup>, or {@link #FORBIDDEN}. */
@API(status = INTERNAL)
public record TableCost(long units, int scale) {
  public static final TableCost ZERO = new TableCost(0, 0);
  public static final TableCost FORBIDDEN = new TableCost(CostFunction.FORBIDDEN, 0);

  private static final int DIGITS = 18;
  private static final Pattern INFINITE = Pattern.compile("(?i)[-+]?\\.?inf(inity)?");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][-+]?\\d{1,3})?");

  /** Reads a decimal or an infinity, which marks a hard constraint. */
  public static TableCost parse(String text, Objective objective, TextFile file, int line) {
    if (isShortInteger(text)) {
      return new TableCost(Long.parseLong(text), 0);
    }
    if (INFINITE.matcher(text).matches()) {
      boolean negative = text.startsWith("-");
      if (negative && objective == Objective.MIN) {
        throw file.error(
            line, "a cost of -infinity has no meaning when minimising. Is the objective max?");
      }
      if (!negative && objective == Objective.MAX) {
        notePositiveInfinity(file, line);
      }
      return FORBIDDEN;
    }
    if (!NUMBER.matcher(text).matches()) {
      String remedy =
          text.matches("[-+]?[\\d.]+,[\\d,.]+")
              ? ". Write a decimal point, not a comma, and no thousands separator"
              : "";
      throw file.error(line, "the cost " + Spelling.quote(text) + " is not a number" + remedy);
    }
    BigDecimal exact = new BigDecimal(text);
    TableCost amount = file.at(line, "", () -> of(exact));
    if (amount.decimal().compareTo(exact) != 0) {
      file.rounded(Precision.ofPlaces(placesKept(exact), 0, false));
      file.note(line, "rounded", Spelling.brief(text) + " is rounded to " + amount);
    }
    return amount;
  }

  /** Whether a word is a finite number, as {@link BigDecimal} reads it. */
  public static boolean isNumber(String text) {
    return isShortInteger(text) || NUMBER.matcher(text).matches();
  }

  static void notePositiveInfinity(TextFile file, int line) {
    file.note(line, "infinity", "+infinity in a maximisation is read as forbidden");
  }

  private static boolean isShortInteger(String text) {
    boolean digits = !text.isEmpty() && text.length() <= DIGITS;
    for (int i = 0; digits && i < text.length(); i++) {
      digits = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return digits;
  }

  private static TableCost of(BigDecimal exact) {
    if (exact.toBigInteger().bitLength() > Long.SIZE - 2) {
      throw new InputException(
          "the cost "
              + Spelling.brief(exact)
              + " is too large. For a hard constraint, write infinity");
    }
    BigDecimal kept = exact.stripTrailingZeros();
    if (kept.scale() > 0) {
      kept = kept.round(new MathContext(DIGITS, RoundingMode.HALF_EVEN));
    }
    kept = kept.setScale(Math.max(0, Math.min(DIGITS, kept.scale())), RoundingMode.HALF_EVEN);
    return new TableCost(kept.unscaledValue().longValueExact(), kept.scale());
  }

  private static int placesKept(BigDecimal exact) {
    return Math.max(0, DIGITS - Math.max(0, exact.precision() - exact.scale()));
  }

  public boolean forbidden() {
    return units == CostFunction.FORBIDDEN;
  }

  public BigDecimal decimal() {
    return BigDecimal.valueOf(units, scale);
  }

  /** This cost, or {@link #FORBIDDEN} if it reaches the bound. */
  public TableCost below(BigDecimal bound) {
    return decimal().compareTo(bound) >= 0 ? FORBIDDEN : this;
  }

  /** The plain decimal, with no trailing zeros. */
  @Override
  public String toString() {
    if (forbidden()) {
      return "infinity";
    }
    return scale == 0 ? Long.toString(units) : decimal().stripTrailingZeros().toPlainString();
  }
}
