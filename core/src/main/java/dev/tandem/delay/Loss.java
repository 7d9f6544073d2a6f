package dev.tandem.delay;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Decimals;
import dev.tandem.problem.InputException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * How a link loses messages. {@code toString} gives the form that users write.
 *
 * @param share of all copies, from 0 to 1
 * @param burst the mean number that are lost in a row; 0 if each is lost independently
 */
@API(status = INTERNAL)
public record Loss(double share, double burst) {
  public static final Loss NONE = new Loss(0, 0);
  public static final Loss TOTAL = new Loss(1, 0);

  private static final int LONGEST_BURST = 10_000;
  private static final String NUMBER = "([0-9]{0,20}\\.?[0-9]{1,20})";
  private static final Pattern FORM =
      Pattern.compile(NUMBER + " ?%(?: *, *burst *= *" + NUMBER + ")?");

  public Loss {
    if (!(share >= 0 && share <= 1)) {
      throw new InputException("a loss must be from 0% to 100%");
    }
    if (burst != 0 && !(burst >= 1 && burst <= LONGEST_BURST)) {
      throw badBurst();
    }
    // At least one copy gets through between two bursts.
    if (burst != 0 && share > burst / (burst + 1)) {
      throw new InputException(
          "bursts of %s can lose at most %s%% of the messages. Give a lower loss or longer bursts"
              .formatted(
                  Decimals.plain(burst),
                  Decimals.plain(Math.floor(1e4 * burst / (burst + 1)) / 100)));
    }
  }

  private static InputException badBurst() {
    return new InputException(
        "a burst is the mean number of messages lost in a row, from 1 to " + LONGEST_BURST);
  }

  /** Reads a {@code --loss} value; throws {@link InputException}. */
  public static Loss parse(String spec) {
    String text = spec.strip().toLowerCase(Locale.ROOT);
    if (text.equals("none") || text.matches("0(\\.0+)?")) {
      return NONE;
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new InputException(
          "'" + spec + "' is not a loss. Write a percentage, such as 5%, 0.5% or 5%,burst=4");
    }
    try {
      double burst = parts.group(2) == null ? 0 : Double.parseDouble(parts.group(2));
      if (parts.group(2) != null && burst == 0) {
        throw badBurst();
      }
      return new Loss(new BigDecimal(parts.group(1)).movePointLeft(2).doubleValue(), burst);
    } catch (InputException e) {
      throw new InputException("loss " + spec + ": " + e.getMessage(), e);
    }
  }

  @Override
  public String toString() {
    String percent =
        BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString();
    return percent + "%" + (burst == 0 ? "" : ",burst=" + Decimals.plain(burst));
  }
}
