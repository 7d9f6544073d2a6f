package dev.tandem.format.python.interpreter;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Python's arithmetic. An int is a Long, or a BigInteger only if it does not fit in one. */
final class Numbers {
  private static final long EXACT = 1L << 53;
  private static final int MOST_DIGITS = 4300;
  private static final Pattern FLOAT =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)(e[-+]?\\d++)?");
  private static final Pattern SEPARATOR = Pattern.compile("(?<=\\p{Alnum})_(?=\\p{Alnum})");

  private Numbers() {}

  static boolean isNumber(Object value) {
    return value instanceof Number || value instanceof Boolean;
  }

  static boolean isInteger(Object value) {
    return value instanceof Long || value instanceof Boolean || value instanceof BigInteger;
  }

  static Object of(BigInteger value) {
    Limits.PYTHON_BITS.check(value.bitLength());
    return value.bitLength() < Long.SIZE ? (Object) value.longValue() : value;
  }

  static BigInteger toBig(Object value) {
    return value instanceof BigInteger big ? big : BigInteger.valueOf(toLong(value));
  }

  /** An int as an index or a count. One that is too large becomes the nearest that fits. */
  static long toLong(Object value) {
    if (value instanceof Long number) {
      return number;
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    } else if (value instanceof BigInteger big) {
      return big.signum() * Long.MAX_VALUE;
    }
    throw PythonError.type("needs a whole number where it has " + Types.describe(value));
  }

  static double toDouble(Object value) {
    if (value instanceof Number number) {
      if (value instanceof BigInteger && Double.isInfinite(number.doubleValue())) {
        throw PythonError.overflow();
      }
      return number.doubleValue();
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    throw PythonError.type(
        "uses " + (value instanceof String ? "text" : Types.describe(value)) + " as a number");
  }

  static Object truncate(double value) {
    if (!Double.isFinite(value)) {
      throw new PythonError(
          Double.isNaN(value) ? "ValueError" : "OverflowError", "makes an int of " + value);
    }
    return Math.abs(value) < 0x1p63
        ? (Object) (long) value
        : of(new BigDecimal(value).toBigInteger());
  }

  /** Negative, zero or positive, exactly; NaN if either is. */
  static double compare(Budget budget, Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y) {
      return Long.compare(x, y);
    }
    if (isDouble(a) && isDouble(b)) {
      double x = toDouble(a);
      double y = toDouble(b);
      return x == y ? 0 : x - y;
    }
    if (a instanceof Double x) {
      return -compare(budget, b, x);
    }
    budget.step(toBig(a).bitLength() / 256);
    if (b instanceof Double y) {
      // The int is too large for a fraction to matter.
      return Double.isFinite(y) ? toBig(a).compareTo(toBig(truncate(y))) : -y;
    }
    return toBig(a).compareTo(toBig(b));
  }

  private static boolean isDouble(Object number) {
    return number instanceof Long whole
        ? whole < EXACT && whole > -EXACT
        : !(number instanceof BigInteger);
  }

  static Object apply(Budget budget, Object a, String symbol, Object b) {
    if (a instanceof Double || b instanceof Double) {
      return onFloats(toDouble(a), symbol, toDouble(b));
    }
    if (symbol.charAt(0) == '/' || symbol.equals("%")) {
      checkDivisor(Types.truth(b));
    }
    if (a instanceof Boolean && b instanceof Boolean && "&|^".contains(symbol)) {
      return Types.truth(apply(budget, toLong(a), symbol, toLong(b)));
    }
    if (isDouble(a) && isDouble(b)) {
      Object small = onSmallIntegers(toLong(a), symbol, toLong(b));
      if (small != null) {
        return small;
      }
    }
    return onIntegers(budget, toBig(a), symbol, toBig(b));
  }

  private static void checkDivisor(boolean nonzero) {
    if (!nonzero) {
      throw new PythonError("ZeroDivisionError", "divides by zero");
    }
  }

  private static @Nullable Object onSmallIntegers(long a, String symbol, long b) {
    return switch (symbol) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> Math.abs((double) a * b) < 0x1p62 ? (Object) (a * b) : null;
      case "/" -> (double) a / b;
      case "//" -> Math.floorDiv(a, b);
      case "%" -> Math.floorMod(a, b);
      case "&" -> a & b;
      case "|" -> a | b;
      case "^" -> a ^ b;
      case "**" -> b == 2 ? onSmallIntegers(a, "*", a) : null;
      default -> null;
    };
  }

  private static Object onIntegers(Budget budget, BigInteger a, String symbol, BigInteger b) {
    budget.bits(Math.max(a.bitLength(), b.bitLength()));
    return switch (symbol) {
      case "+" -> of(a.add(b));
      case "-" -> of(a.subtract(b));
      case "*" -> of(a.multiply(b));
      case "/" -> ratio(budget, a, b);
      case "//" -> of(a.subtract(modulo(a, b)).divide(b));
      case "%" -> of(modulo(a, b));
      case "&" -> of(a.and(b));
      case "|" -> of(a.or(b));
      case "^" -> of(a.xor(b));
      case "**" -> power(budget, a, b);
      default -> {
        if (b.signum() < 0) {
          throw PythonError.value("shifts by a negative count");
        }
        int count = b.min(BigInteger.valueOf(Integer.MAX_VALUE)).intValue();
        if (symbol.equals(">>") || a.signum() == 0) {
          yield of(a.shiftRight(count));
        }
        budget.bits((double) a.bitLength() + count);
        yield of(a.shiftLeft(count));
      }
    };
  }

  private static double ratio(Budget budget, BigInteger a, BigInteger b) {
    budget.step(100);
    return finite(new BigDecimal(a).divide(new BigDecimal(b), new MathContext(80)).doubleValue());
  }

  static double finite(double result) {
    if (Double.isInfinite(result)) {
      throw PythonError.overflow();
    }
    return result;
  }

  static BigInteger modulo(BigInteger a, BigInteger b) {
    BigInteger rest = a.remainder(b);
    return rest.signum() != 0 && rest.signum() != b.signum() ? rest.add(b) : rest;
  }

  private static Object power(Budget budget, BigInteger base, BigInteger exponent) {
    if (exponent.signum() < 0) {
      return power(toDouble(base), toDouble(exponent));
    }
    if (base.abs().compareTo(BigInteger.ONE) <= 0) {
      return of(base.pow(exponent.signum() == 0 ? 0 : exponent.testBit(0) ? 1 : 2));
    }
    budget.bits(exponent.doubleValue() * (base.abs().bitLength() - 1));
    return of(base.pow(exponent.intValueExact()));
  }

  static double power(double base, double exponent) {
    checkDivisor(!(base == 0 && exponent < 0 && Double.isFinite(exponent)));
    if (base == 1 || (base == -1 && Double.isInfinite(exponent))) {
      return 1;
    }
    double result = StrictMath.pow(base, exponent);
    if (!Double.isFinite(base) || !Double.isFinite(exponent)) {
      return result;
    }
    if (Double.isNaN(result)) {
      // Python would go on with a complex number, so this is not for except to catch.
      throw new InputException("it " + PythonError.noRealValue().getMessage());
    }
    return finite(result);
  }

  private static double onFloats(double a, String symbol, double b) {
    return switch (symbol) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "**" -> power(a, b);
      case "/", "//", "%" -> divide(a, symbol, b);
      default -> throw PythonError.type("needs a whole number for " + symbol + ", and has a float");
    };
  }

  private static double divide(double a, String symbol, double b) {
    checkDivisor(b != 0);
    if (symbol.equals("/")) {
      return a / b;
    }
    double rest = a % b;
    boolean adjust = rest != 0 && (b < 0) != (rest < 0);
    if (symbol.equals("%")) {
      return adjust ? rest + b : rest == 0 ? Math.copySign(0, b) : rest;
    }
    double quotient = Math.rint((a - rest) / b - (adjust ? 1 : 0));
    return quotient == 0 ? Math.copySign(0, a / b) : quotient;
  }

  /** Python's {@code round}, where {@code digits} may be None. */
  static Object round(Budget budget, Object value, Object digits) {
    if (Types.isNone(digits)) {
      return isInteger(value) ? of(toBig(value)) : truncate(Math.rint(toDouble(value)));
    }
    if (isInteger(value)) {
      int bits = toBig(value).bitLength();
      budget.bits(3.0 * bits);
      int places = (int) Math.max(-bits - 1L, Math.min(0, toLong(digits)));
      return of(
          new BigDecimal(toBig(value)).setScale(places, RoundingMode.HALF_EVEN).toBigInteger());
    }
    double number = toDouble(value);
    int places = (int) Math.max(-400, Math.min(400, toLong(digits)));
    if (!Double.isFinite(number)) {
      return number;
    }
    budget.step(20 + Math.abs(places) + Math.min(400, Math.abs(Math.getExponent(number))));
    double rounded = new BigDecimal(number).setScale(places, RoundingMode.HALF_EVEN).doubleValue();
    return Math.copySign(finite(rounded), number);
  }

  static Object parseInteger(Budget budget, String written, long base) {
    String text = plain(budget, written);
    String digits = text.replaceFirst("^[-+]", "");
    long prefixed =
        digits.startsWith("0x")
            ? 16
            : digits.startsWith("0o") ? 8 : digits.startsWith("0b") ? 2 : -1;
    long radix = base != 0 ? base : prefixed > 0 ? prefixed : 10;
    digits = radix == prefixed ? digits.substring(2) : digits;
    if (radix < 2
        || radix > 36
        || digits.isEmpty()
        || digits.length() > MOST_DIGITS
        || !digits.chars().allMatch(c -> Character.digit(c, (int) radix) >= 0)) {
      throw PythonError.value("makes an int of the text " + Spelling.quote(written));
    }
    budget.bits(6.0 * digits.length());
    BigInteger value = new BigInteger(digits, (int) radix);
    return of(text.startsWith("-") ? value.negate() : value);
  }

  static double parseFloat(Budget budget, String written) {
    String text = plain(budget, written);
    return switch (text) {
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      case "nan", "+nan", "-nan" -> Double.NaN;
      default -> {
        if (!FLOAT.matcher(text).matches()) {
          throw PythonError.value(
              "makes a float of the text "
                  + Spelling.quote(written)
                  + (text.endsWith(".inf") ? " (Python spells infinity float('inf'))" : ""));
        }
        yield Double.parseDouble(text);
      }
    };
  }

  private static String plain(Budget budget, String written) {
    budget.step(10L + written.length());
    String text = written.strip().toLowerCase(Locale.ROOT);
    return text.indexOf('_') < 0 ? text : SEPARATOR.matcher(text).replaceAll("");
  }
}
