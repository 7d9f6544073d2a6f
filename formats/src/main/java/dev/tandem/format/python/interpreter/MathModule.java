package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/** Python's {@code math}. No function depends on the machine, so neither does any cost. */
final class MathModule {
  private static final double LN2 = StrictMath.log(2);

  private final Namespace math = new Namespace("math");

  private MathModule() {}

  static Namespace create() {
    MathModule module = new MathModule();
    module
        .math
        .members()
        .putAll(
            Map.of(
                "pi",
                Math.PI,
                "e",
                Math.E,
                "tau",
                2 * Math.PI,
                "inf",
                Double.POSITIVE_INFINITY,
                "nan",
                Double.NaN));
    module.defineAnalytic();
    module.defineOnFloats();
    module.defineOnIntegers();
    return module.math;
  }

  /** A function that fails where it has no finite value for a finite argument. */
  private void real(String name, DoubleUnaryOperator function) {
    math.define(
        name,
        a -> {
          a.budget.step(name.startsWith("erf") ? 100 : 4);
          return checked(function.applyAsDouble(a.number(0)), a.number(0), 0);
        });
  }

  private void real2(String name, DoubleBinaryOperator function) {
    math.define(
        name,
        a -> checked(function.applyAsDouble(a.number(0), a.number(1)), a.number(0), a.number(1)));
  }

  private static double checked(double result, double x, double y) {
    if (Double.isNaN(result) && !Double.isNaN(x) && !Double.isNaN(y)) {
      throw PythonError.noRealValue();
    }
    return Double.isFinite(x) && Double.isFinite(y) ? Numbers.finite(result) : result;
  }

  private void defineAnalytic() {
    real("sin", StrictMath::sin);
    real("cos", StrictMath::cos);
    real("tan", StrictMath::tan);
    real("asin", StrictMath::asin);
    real("acos", StrictMath::acos);
    real("atan", StrictMath::atan);
    real("sinh", StrictMath::sinh);
    real("cosh", StrictMath::cosh);
    real("tanh", StrictMath::tanh);
    real(
        "asinh",
        x ->
            Math.abs(x) > 1e9
                ? Math.copySign(StrictMath.log(Math.abs(x)) + LN2, x)
                : FastMath.asinh(x));
    real("acosh", x -> x > 1e9 ? StrictMath.log(x) + LN2 : x < 1 ? Double.NaN : FastMath.acosh(x));
    real("atanh", x -> Math.abs(x) >= 1 ? Double.NaN : FastMath.atanh(x));
    real("sqrt", Math::sqrt);
    real("cbrt", StrictMath::cbrt);
    real("exp", StrictMath::exp);
    real("exp2", x -> StrictMath.pow(2, x));
    real("expm1", StrictMath::expm1);
    real("log1p", x -> x <= -1 ? Double.NaN : StrictMath.log1p(x));
    real(
        "erf",
        x -> Double.isNaN(x) || Math.abs(x) < 1e-10 ? x * 2 / Math.sqrt(Math.PI) : Erf.erf(x));
    real("erfc", x -> Double.isNaN(x) ? x : Erf.erfc(x));
    real("gamma", MathModule::gamma);
    real("lgamma", MathModule::logGamma);
    real2("atan2", StrictMath::atan2);
    real2("pow", MathModule::power);
    math.define(
        "log",
        a ->
            a.count() < 2
                ? (Object) log(a.get(0), StrictMath::log)
                : Numbers.apply(
                    a.budget, log(a.get(0), StrictMath::log), "/", log(a.get(1), StrictMath::log)));
    math.define("log10", a -> log(a.get(0), StrictMath::log10));
    math.define("log2", a -> log(a.get(0), MathModule::log2));
  }

  private void defineOnFloats() {
    real("fabs", Math::abs);
    real("degrees", x -> x * (180 / Math.PI));
    real("radians", x -> x * (Math.PI / 180));
    real("ulp", Math::ulp);
    real2("copysign", Math::copySign);
    real2("fmod", (x, y) -> x % y);
    real2("remainder", Math::IEEEremainder);
    math.define("nextafter", a -> Math.nextAfter(a.number(0), a.number(1)));
    math.define(
        "fma",
        a ->
            checked(
                Math.fma(a.number(0), a.number(1), a.number(2)),
                a.number(0),
                a.number(1) + a.number(2)));
    math.define(
        "ldexp",
        a ->
            checked(
                Math.scalb(
                    a.number(0), (int) Math.max(-9999, Math.min(9999, Numbers.toLong(a.get(1))))),
                a.number(0),
                0));
    math.define("isfinite", a -> Double.isFinite(a.number(0)));
    math.define("isinf", a -> Double.isInfinite(a.number(0)));
    math.define("isnan", a -> Double.isNaN(a.number(0)));
    math.define("isclose", MathModule::isClose);
    math.define("frexp", MathModule::frexp);
    math.define(
        "modf",
        a -> {
          double x = a.number(0);
          double whole = x < 0 ? Math.ceil(x) : Math.floor(x);
          return PyList.pair(
              a.budget, Math.copySign(Double.isInfinite(x) ? 0 : x - whole, x), whole);
        });
    math.define("hypot", a -> norm(a.budget, doubles(a.from(0))));
    math.define("dist", a -> norm(a.budget, doubles(pairwise(a, "-"))));
    math.define("fsum", a -> exactSum(a.budget, doubles(a.items(0))));
    math.define(
        "sumprod",
        a -> pairwise(a, "*").stream().reduce(0L, (x, y) -> Operators.binary(a.budget, x, "+", y)));
    math.define("prod", a -> Iterations.fold(a, a.keyword("start", 1L), "*"));
  }

  private void defineOnIntegers() {
    rounding("floor", Math::floor);
    rounding("ceil", Math::ceil);
    rounding("trunc", x -> x);
    math.define("isqrt", MathModule::integerRoot);
    math.define(
        "factorial",
        a -> Numbers.of(falling(a.budget, natural(a.get(0)), natural(a.get(0)), false)));
    math.define(
        "perm",
        a -> {
          BigInteger n = natural(a.get(0));
          return Numbers.of(
              falling(
                  a.budget, n, Types.isNone(a.get(1, Types.NONE)) ? n : natural(a.get(1)), false));
        });
    math.define(
        "comb",
        a -> {
          BigInteger n = natural(a.get(0));
          BigInteger k = natural(a.get(1));
          return k.compareTo(n) > 0
              ? (Object) 0L
              : Numbers.of(falling(a.budget, n, k.min(n.subtract(k)), true));
        });
    math.define(
        "gcd", a -> a.from(0).stream().reduce(0L, (x, y) -> Numbers.of(gcd(a.budget, x, y))));
    math.define("lcm", a -> a.from(0).stream().reduce(1L, (x, y) -> lcm(a.budget, x, y)));
  }

  private void rounding(String name, DoubleUnaryOperator function) {
    math.define(
        name,
        a ->
            Numbers.isInteger(a.get(0))
                ? Numbers.of(a.integer(0))
                : Numbers.truncate(function.applyAsDouble(a.number(0))));
  }

  private static double power(double x, double y) {
    boolean undefined =
        Double.isFinite(x) && Double.isFinite(y) && ((x == 0 && y < 0) || (x < 0 && y % 1 != 0));
    return undefined ? Double.NaN : Numbers.power(x, y);
  }

  private static double log(Object value, DoubleUnaryOperator function) {
    if (value instanceof BigInteger big && big.signum() > 0 && big.bitLength() > 1000) {
      int shift = big.bitLength() - 64;
      return function.applyAsDouble(big.shiftRight(shift).doubleValue())
          + shift * function.applyAsDouble(2);
    }
    if (Numbers.toDouble(value) <= 0) {
      throw PythonError.noRealValue();
    }
    return function.applyAsDouble(Numbers.toDouble(value));
  }

  /** Exact at the powers of two, where people round it up or down. */
  private static double log2(double x) {
    int exponent = Double.isFinite(x) && (x < 0.5 || x >= 1) ? Math.getExponent(x) : 0;
    return x == 0.5 ? -1 : exponent + StrictMath.log(Math.scalb(x, -exponent)) / LN2;
  }

  private static double gamma(double x) {
    if (Double.isNaN(x) || (x <= 0 && x == Math.rint(x))) {
      return Double.NaN;
    }
    if (Math.abs(x) > 200) {
      return x > 0 ? Double.POSITIVE_INFINITY : 0;
    }
    if (x < 20) {
      return Gamma.gamma(x);
    }
    return (x - 1) * gamma(x - 1);
  }

  private static double logGamma(double x) {
    if (Double.isInfinite(x)) {
      return Double.POSITIVE_INFINITY;
    }
    if (x > 0 || Double.isNaN(x)) {
      return Gamma.logGamma(x) + 0.0;
    }
    // Euler's reflection formula.
    return x == Math.rint(x)
        ? Double.NaN
        : StrictMath.log(Math.PI / Math.abs(StrictMath.sin(Math.PI * (x % 1))))
            - Gamma.logGamma(1 - x);
  }

  private static boolean isClose(Arguments call) {
    double a = Numbers.toDouble(call.named(0, "a"));
    double b = Numbers.toDouble(call.named(1, "b"));
    double relative = Numbers.toDouble(call.keyword("rel_tol", 1e-9));
    double absolute = Numbers.toDouble(call.keyword("abs_tol", 0.0));
    if (relative < 0 || absolute < 0) {
      throw PythonError.value("gives isclose() a negative tolerance");
    }
    return a == b
        || (Double.isFinite(a - b)
            && Math.abs(a - b)
                <= Math.max(relative * Math.max(Math.abs(a), Math.abs(b)), absolute));
  }

  private static Object frexp(Arguments call) {
    double x = call.number(0);
    int exponent =
        x == 0 || !Double.isFinite(x)
            ? 0
            : Math.abs(x) < Double.MIN_NORMAL
                ? Math.getExponent(x * 0x1p64) - 63
                : Math.getExponent(x) + 1;
    return PyList.pair(call.budget, Math.scalb(x, -exponent), (long) exponent);
  }

  private static double[] doubles(List<Object> numbers) {
    return numbers.stream().mapToDouble(Numbers::toDouble).toArray();
  }

  private static List<Object> pairwise(Arguments call, String symbol) {
    List<Object> first = call.items(0);
    List<Object> second = call.items(1);
    if (first.size() != second.size()) {
      throw PythonError.value("pairs sequences of different lengths");
    }
    return IntStream.range(0, first.size())
        .mapToObj(i -> Operators.binary(call.budget, first.get(i), symbol, second.get(i)))
        .toList();
  }

  private static double norm(Budget budget, double[] parts) {
    budget.step(4L * parts.length);
    double squares = 0;
    double length = 0;
    boolean whole = true;
    for (double part : parts) {
      squares += part * part;
      length = StrictMath.hypot(length, part);
      whole &= part == Math.rint(part);
    }
    // An exact sum has an exactly rounded root, so that equal distances compare as equal.
    return whole && squares < 0x1p53 ? Math.sqrt(squares) : length;
  }

  private static double exactSum(Budget budget, double[] terms) {
    BigDecimal sum = BigDecimal.ZERO;
    double infinite = 0;
    for (double term : terms) {
      budget.step(20 + sum.scale() / 8);
      infinite = checked(infinite + (Double.isFinite(term) ? 0 : term), infinite, term);
      sum = Double.isFinite(term) ? sum.add(new BigDecimal(term)) : sum;
    }
    return infinite != 0 ? infinite : Numbers.finite(sum.doubleValue());
  }

  private static BigInteger natural(Object value) {
    if (Numbers.toBig(value).signum() < 0) {
      throw PythonError.value("has a negative number where a count is needed");
    }
    return Numbers.toBig(value);
  }

  private static Object integerRoot(Arguments call) {
    BigInteger square = natural(call.get(0));
    BigInteger root = BigInteger.ONE.shiftLeft((square.bitLength() + 1) / 2);
    while (root.multiply(root).compareTo(square) > 0) {
      call.budget.bits(square.bitLength());
      root = root.add(square.divide(root)).shiftRight(1);
    }
    return Numbers.of(root);
  }

  /** The product of {@code count} numbers down from {@code n}, perhaps over {@code count!}. */
  private static BigInteger falling(
      Budget budget, BigInteger n, BigInteger count, boolean unordered) {
    BigInteger product = count.compareTo(n) > 0 ? BigInteger.ZERO : BigInteger.ONE;
    for (long i = 0; product.signum() > 0 && i < Numbers.toLong(Numbers.of(count)); i++) {
      budget.step(4 + (product.bitLength() / 256L) * (1 + n.bitLength() / 64));
      product = product.multiply(n.subtract(BigInteger.valueOf(i)));
      product = unordered ? product.divide(BigInteger.valueOf(i + 1)) : product;
      Limits.PYTHON_BITS.check(product.bitLength());
    }
    budget.bits(product.bitLength());
    return product;
  }

  private static BigInteger gcd(Budget budget, Object a, Object b) {
    long bits = Math.max(Numbers.toBig(a).bitLength(), Numbers.toBig(b).bitLength());
    budget.step(10 + bits * bits / 512);
    return Numbers.toBig(a).gcd(Numbers.toBig(b));
  }

  private static Object lcm(Budget budget, Object a, Object b) {
    BigInteger shared = gcd(budget, a, b).max(BigInteger.ONE);
    return Numbers.of(Numbers.toBig(a).divide(shared).multiply(Numbers.toBig(b)).abs());
  }
}
