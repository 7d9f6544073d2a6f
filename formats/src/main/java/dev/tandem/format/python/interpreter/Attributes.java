package dev.tandem.format.python.interpreter;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.math.BigInteger;
import java.util.Set;

/** What {@code value.name} gives: a member of a module or a method, and never anything of Java. */
final class Attributes {
  private static final Set<String> WITH_METHODS = Set.of("str", "list", "tuple", "dict", "set");

  /** Common methods that some types lack, so that Python too would find no such attribute. */
  private static final Set<String> OF_STRINGS =
      Set.of("split", "lower", "upper", "strip", "startswith", "endswith", "isdigit", "replace");

  private Attributes() {}

  static Object get(Object value, String name) {
    if (value instanceof Namespace module) {
      return module.get(name);
    }
    if (name.startsWith("_")) {
      throw PythonError.unsupported("the attribute " + Spelling.brief(name));
    }
    if (value instanceof Callable.Native type && WITH_METHODS.contains(type.name())) {
      return new Callable.Native(name, call -> unbound(type.name(), name, call));
    }
    if (value instanceof Callable.Native type
        && type.name().equals("chain")
        && name.equals("from_iterable")) {
      return new Callable.Native(name, call -> Iterations.chain(call.budget, call.iterator(0)));
    }
    return new Callable.Native(name, call -> call(value, name, call));
  }

  /** As in {@code map(str.lower, names)}. */
  private static Object unbound(String type, String name, Arguments call) {
    if (type.equals("dict") && name.equals("fromkeys")) {
      return DictMethods.fromKeys(call);
    }
    if (!Types.name(call.get(0)).equals(type)) {
      throw PythonError.type("gives " + Types.describe(call.get(0)) + " to a method of " + type);
    }
    return Callable.of(get(call.get(0), name))
        .call(new Arguments(call.budget, call.from(1), call.keywords()));
  }

  private static Object call(Object value, String name, Arguments call) {
    if (value instanceof String text) {
      return StringMethods.call(text, name, call);
    } else if (value instanceof PyList list) {
      return ListMethods.call(list, name, call);
    } else if (value instanceof PyDict dict) {
      return dict.isSet() ? SetMethods.call(dict, name, call) : DictMethods.call(dict, name, call);
    } else if (value instanceof PyRange && (name.equals("index") || name.equals("count"))) {
      return ListMethods.call(
          PyList.tuple(call.budget, Types.items(call.budget, value)), name, call);
    } else if (Numbers.isNumber(value) && name.equals("is_integer")) {
      return Numbers.isInteger(value) || Numbers.toDouble(value) % 1 == 0;
    } else if (Numbers.isInteger(value)
        && (name.equals("bit_length") || name.equals("bit_count"))) {
      BigInteger size = Numbers.toBig(value).abs();
      call.budget.bits(size.bitLength());
      return (long) (name.equals("bit_length") ? size.bitLength() : size.bitCount());
    }
    throw noMethod(value, name);
  }

  static RuntimeException noMethod(Object value, String name) {
    String phrase = "calls ." + Spelling.brief(name) + "() on " + Types.describe(value);
    return Types.isNone(value) || OF_STRINGS.contains(name)
        ? new PythonError("AttributeError", phrase)
        : new InputException("it " + phrase + ", which is not among the supported methods");
  }
}
