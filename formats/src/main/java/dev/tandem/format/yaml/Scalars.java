package dev.tandem.format.yaml;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Plain scalars by the rules of YAML 1.1, which is what pyDCOP reads and writes. */
@API(status = INTERNAL)
public final class Scalars {
  private static final int LONGEST_NUMBER = 1000;
  private static final Set<String> TRUE =
      Set.of("true", "True", "TRUE", "yes", "Yes", "YES", "on", "On", "ON");
  private static final Set<String> FALSE =
      Set.of("false", "False", "FALSE", "no", "No", "NO", "off", "Off", "OFF");
  private static final Pattern INTEGER =
      Pattern.compile("[-+]?(0[0-7_]*|[1-9][0-9_]*|0x_*[0-9a-fA-F][0-9a-fA-F_]*|0b_*[01][01_]*)");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?([0-9][0-9_]*\\.[0-9_]*|\\.[0-9][0-9_]*)([eE][-+]0*[0-9]{1,3})?");

  /** A whole one has no leading zero, so 9:00 is a number and 09:00 is text. */
  private static final Pattern BASE_60 =
      Pattern.compile(
          "[-+]?([1-9][0-9_]*(:[0-5]?[0-9]){1,20}|[0-9][0-9_]*(:[0-5]?[0-9]){1,20}\\.[0-9_]*)");

  private static final Pattern BARE = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.-]*");

  private Scalars() {}

  /** The Long, BigDecimal, Boolean or String that an unquoted scalar stands for. */
  public static Object resolve(String text) {
    if (text.isEmpty() || text.length() > LONGEST_NUMBER) {
      return text;
    }
    if ("+-.0123456789".indexOf(text.charAt(0)) >= 0) {
      Number number = number(text);
      return number != null && Double.isFinite(number.doubleValue()) ? number : text;
    }
    if (TRUE.contains(text)) {
      return true;
    }
    return FALSE.contains(text) ? (Object) false : text;
  }

  private static @Nullable Number number(String text) {
    if (INTEGER.matcher(text).matches()) {
      String digits = unsigned(text);
      int radix =
          digits.startsWith("0x")
              ? 16
              : digits.startsWith("0b") ? 2 : digits.startsWith("0") ? 8 : 10;
      BigInteger whole =
          new BigInteger(radix == 16 || radix == 2 ? digits.substring(2) : digits, radix);
      return narrow(text.startsWith("-") ? whole.negate() : whole);
    }
    if (DECIMAL.matcher(text).matches()) {
      return new BigDecimal(text.replace("_", ""));
    }
    if (!BASE_60.matcher(text).matches()) {
      return null;
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (String part : unsigned(text).split(":", -1)) {
      sum = sum.multiply(BigDecimal.valueOf(60)).add(new BigDecimal(part));
    }
    sum = text.startsWith("-") ? sum.negate() : sum;
    return text.contains(".") ? sum : narrow(sum.toBigInteger());
  }

  private static String unsigned(String text) {
    return text.substring(text.startsWith("-") || text.startsWith("+") ? 1 : 0).replace("_", "");
  }

  private static Number narrow(BigInteger whole) {
    return whole.bitLength() < Long.SIZE ? (Number) whole.longValue() : new BigDecimal(whole);
  }

  /** Writes text so that YAML reads it back as the same text. */
  public static String write(String text) {
    if (BARE.matcher(text).matches()
        && resolve(text) instanceof String
        && !text.toLowerCase(Locale.ROOT).equals("null")) {
      return text;
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (Character.isISOControl(c)
          || c == 0xA0
          || c == 0x2028
          || c == 0x2029
          || c >= 0xFEFF) {
        quoted.append("\\u%04X".formatted((int) c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
