package dev.tandem.format.python.interpreter;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** A module: some values by name. */
record Namespace(String name, Map<String, Object> members) {
  Namespace(String name) {
    this(name, new HashMap<>());
  }

  void define(String function, Function<Arguments, Object> body) {
    members.put(function, new Callable.Native(function, body));
  }

  Object get(String member) {
    Object value = members.get(member);
    if (value == null) {
      throw new InputException(
          "it uses %s.%s, which is not %s%s"
              .formatted(
                  name,
                  Spelling.brief(member),
                  name.equals("source") ? "defined there" : "supported",
                  Spelling.hint(member, members.keySet())));
    }
    return value;
  }
}
