package dev.tandem.format.python.interpreter;

import dev.tandem.format.python.interpreter.PyDict.Flavor;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every name and module that Python can use without defining it. There are no others. */
final class Library {
  private static final Set<String> TYPES =
      Set.of(
          "int",
          "float",
          "bool",
          "str",
          "list",
          "tuple",
          "dict",
          "set",
          "frozenset",
          "range",
          "NoneType",
          "Counter",
          "defaultdict");
  private static final Callable.Native NONE_TYPE = new Callable.Native("NoneType", a -> Types.NONE);
  private static final Namespace BUILT_INS = new Namespace("builtins");
  private static final Map<String, Namespace> MODULES =
      Stream.of(
              MathModule.create(),
              sys(),
              Iterations.itertools(),
              functools(),
              collections(),
              typing())
          .collect(Collectors.toMap(Namespace::name, module -> module));

  static {
    defineTypes(BUILT_INS);
    defineFunctions(BUILT_INS);
    Iterations.defineBuiltIns(BUILT_INS);
    for (String type : PythonError.PARENTS.keySet()) {
      BUILT_INS.define(type, a -> raised(type, a));
    }
    // These need no import in a problem file.
    for (String name :
        List.of("sqrt", "exp", "log", "floor", "ceil", "trunc", "fabs", "fmod", "inf")) {
      BUILT_INS.members().put(name, module("math").get(name));
    }
    BUILT_INS.members().put("math", module("math"));
    BUILT_INS.members().put("sys", module("sys"));
  }

  private Library() {}

  static @Nullable Object builtIn(String name) {
    return BUILT_INS.members().get(name);
  }

  static boolean isModule(String name) {
    return MODULES.containsKey(name);
  }

  static Namespace module(String name) {
    Namespace module = MODULES.get(name);
    if (module == null) {
      throw new InputException(
          "it imports %s, and Tandem never runs code. The modules that it knows are %s"
              .formatted(
                  Spelling.brief(name),
                  MODULES.keySet().stream().sorted().collect(Collectors.joining(", "))));
    }
    return module;
  }

  private static PythonError raised(String type, Arguments call) {
    String message = call.from(0).isEmpty() ? "" : Printing.str(call.budget, call.get(0));
    return new PythonError(
        type, "raises " + type + (message.isEmpty() ? "" : " (" + Spelling.brief(message) + ")"));
  }

  private static void defineTypes(Namespace all) {
    all.define("int", Library::toInteger);
    all.define(
        "float",
        a ->
            a.get(0, 0.0) instanceof String text
                ? Numbers.parseFloat(a.budget, text)
                : Numbers.toDouble(a.get(0, 0.0)));
    all.define("bool", a -> Types.truth(a.get(0, false)));
    all.define("str", a -> Printing.str(a.budget, a.get(0, "")));
    all.define("list", a -> PyList.list(a.budget, Types.items(a.budget, a.get(0, ""))));
    all.define("tuple", a -> PyList.tuple(a.budget, Types.items(a.budget, a.get(0, ""))));
    all.define(
        "set", a -> PyDict.setOf(a.budget, Flavor.SET, Types.members(a.budget, a.get(0, ""))));
    all.define(
        "frozenset",
        a -> PyDict.setOf(a.budget, Flavor.FROZEN, Types.members(a.budget, a.get(0, ""))));
    all.define("dict", a -> DictMethods.fill(new PyDict(a.budget, Flavor.DICT), a, 0));
    all.define(
        "range",
        a ->
            PyRange.of(
                a.count() < 2 ? 0 : Numbers.toLong(a.get(0)),
                Numbers.toLong(a.get(a.count() < 2 ? 0 : 1)),
                Numbers.toLong(a.get(2, 1L))));
    all.define("type", a -> typeOf(a.get(0)));
    all.define("isinstance", a -> isInstance(a.budget, a.get(0), a.get(1)));
  }

  private static void defineFunctions(Namespace all) {
    all.define("len", a -> Types.length(a.budget, a.get(0)));
    all.define(
        "abs",
        a ->
            Numbers.isInteger(a.get(0))
                ? Operators.unary(a.budget, Numbers.toLong(a.get(0)) < 0 ? "-" : "+", a.get(0))
                : (Object) Math.abs(a.number(0)));
    all.define(
        "round",
        a -> Numbers.round(a.budget, a.named(0, "number"), a.get(1, "ndigits", Types.NONE)));
    all.define("pow", Library::power);
    all.define(
        "divmod",
        a ->
            PyList.pair(
                a.budget,
                Operators.binary(a.budget, a.get(0), "//", a.get(1)),
                Operators.binary(a.budget, a.get(0), "%", a.get(1))));
    all.define("repr", a -> Printing.repr(a.budget, a.get(0)));
    all.define("format", a -> Printing.format(a.budget, a.get(0), Types.text(a.get(1, ""))));
    all.define("bin", a -> inBase(a, "0b", 2));
    all.define("oct", a -> inBase(a, "0o", 8));
    all.define("hex", a -> inBase(a, "0x", 16));
    all.define("callable", a -> a.get(0) instanceof Callable);
    all.define(
        "ord",
        a -> {
          if (Types.length(a.budget, a.text(0)) != 1) {
            throw PythonError.type("gives ord() other than one character");
          }
          return (long) a.text(0).codePointAt(0);
        });
    all.define(
        "chr",
        a -> {
          long point = Numbers.toLong(a.get(0));
          if (point < 0 || point > Character.MAX_CODE_POINT) {
            throw PythonError.value("gives chr() a number that is no character");
          }
          return a.budget.text(Character.toString((int) point));
        });
    all.define(
        "print",
        a -> {
          a.from(0);
          a.keywords();
          return Types.NONE;
        });
  }

  private static Object toInteger(Arguments call) {
    Object value = call.get(0, 0L);
    if (value instanceof String text) {
      return Numbers.parseInteger(call.budget, text, Numbers.toLong(call.get(1, "base", 10L)));
    }
    return Numbers.isInteger(value)
        ? Numbers.of(Numbers.toBig(value))
        : Numbers.truncate(Numbers.toDouble(value));
  }

  private static String inBase(Arguments call, String prefix, int radix) {
    BigInteger value = call.integer(0);
    return (value.signum() < 0 ? "-" : "")
        + prefix
        + Printing.digits(call.budget, value.abs(), radix);
  }

  private static Object power(Arguments call) {
    Object base = call.named(0, "base");
    Object exponent = call.named(1, "exp");
    Object given = call.get(2, "mod", Types.NONE);
    if (Types.isNone(given)) {
      return Operators.binary(call.budget, base, "**", exponent);
    }
    BigInteger modulus = Numbers.toBig(given);
    long words = Math.max(modulus.bitLength(), Numbers.toBig(base).bitLength()) / Long.SIZE + 1L;
    call.budget.step(words * words * (Numbers.toBig(exponent).bitLength() + Long.SIZE) / 8);
    try {
      return Numbers.of(
          Numbers.modulo(
              Numbers.toBig(base).modPow(Numbers.toBig(exponent), modulus.abs()), modulus));
    } catch (ArithmeticException noInverse) {
      throw PythonError.value("gives pow() a modulus for which it has no value");
    }
  }

  private static Object typeOf(Object value) {
    Object type = Types.isNone(value) ? NONE_TYPE : builtIn(Types.name(value));
    if (type == null) {
      throw PythonError.unsupported("the type of " + Types.describe(value));
    }
    return type;
  }

  /** Whether a value is of a type, or of any in a tuple of them. */
  static boolean isInstance(Budget budget, Object value, Object type) {
    budget.step(1);
    if (type instanceof PyList several && several.tuple) {
      return several.items.stream().anyMatch(one -> isInstance(budget, value, one));
    }
    if (!(type instanceof Callable.Native named) || !isType(type)) {
      throw PythonError.type("has " + Types.describe(type) + " where a type is needed");
    }
    return named.name().equals(Types.name(value))
        || (value instanceof PythonError error && error.isA(named.name()))
        || (value instanceof Boolean && named.name().equals("int"))
        || (value instanceof PyDict dict && !dict.isSet() && named.name().equals("dict"));
  }

  private static boolean isType(Object value) {
    return value instanceof Callable.Native named
        && (TYPES.contains(named.name()) || PythonError.PARENTS.containsKey(named.name()));
  }

  private static Namespace sys() {
    Namespace floats =
        new Namespace(
            "sys.float_info",
            Map.of("max", Double.MAX_VALUE, "min", Double.MIN_NORMAL, "epsilon", Math.ulp(1.0)));
    return new Namespace("sys", Map.of("maxsize", Long.MAX_VALUE, "float_info", floats));
  }

  /** Names for annotations, which are never evaluated. */
  private static Namespace typing() {
    Namespace all = new Namespace("typing");
    Stream.of(
            "Any",
            "Callable",
            "Dict",
            "Iterable",
            "List",
            "Optional",
            "Sequence",
            "Set",
            "Tuple",
            "Union")
        .forEach(name -> all.members().put(name, Types.NONE));
    return all;
  }

  private static Namespace collections() {
    Namespace all = new Namespace("collections");
    all.define(
        "Counter",
        a -> DictMethods.count(a.budget, new PyDict(a.budget, Flavor.COUNTER), a.get(0, "")));
    all.define(
        "defaultdict",
        a -> {
          PyDict dict = new PyDict(a.budget, Flavor.DEFAULTING);
          dict.factory = a.get(0, Types.NONE);
          return DictMethods.fill(dict, a, 1);
        });
    return all;
  }

  private static Namespace functools() {
    Namespace all = new Namespace("functools");
    all.define(
        "reduce",
        a -> {
          Object function = a.get(0);
          Iterator<Object> items = a.iterator(1);
          if (a.count() < 3 && !items.hasNext()) {
            throw PythonError.type("reduces nothing");
          }
          Object total = a.count() < 3 ? items.next() : a.get(2);
          while (items.hasNext()) {
            total = a.call(function, total, items.next());
          }
          return total;
        });
    return all;
  }
}
