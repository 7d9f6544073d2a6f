package dev.tandem.format.python.symbolic;

import dev.tandem.expression.EvaluationError;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.symbolic.Surroundings.Given;
import dev.tandem.format.python.symbolic.Value.Scalar;
import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.python.syntax.FreeNames;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.format.python.syntax.Statement;
import dev.tandem.format.text.JsonValues;
import dev.tandem.problem.Domain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values that come from outside the Python. A part that depends on only one variable, such as
 * {@code x.split('_')[1]}, is interpreted for each of its values, and the formula looks it up.
 */
final class Lookups {
  private static final int MOST_VALUES = 1000;

  private final Translator translator;
  private final Algebra algebra;
  private final Surroundings around;
  private final Interpreter interpreter;
  private final Map<String, Value> globals = new HashMap<>();
  private final IdentityHashMap<Value, Given> origins = new IdentityHashMap<>();

  Lookups(Translator translator, Surroundings around, Interpreter interpreter) {
    this.translator = translator;
    this.algebra = translator.algebra;
    this.around = around;
    this.interpreter = interpreter;
  }

  @Nullable Value global(String name) {
    Value value = globals.get(name);
    if (value == null) {
      value =
          name.equals("source") && around.source().isPresent()
              ? source(around.source().get())
              : around.find(name).map(this::given).orElse(null);
    }
    if (value != null) {
      globals.put(name, value);
    }
    return value;
  }

  private Value source(Program program) {
    translator.needsThorough();
    Frame names =
        Frame.top(algebra, name -> name.equals("__name__") ? algebra.constant("source") : null);
    translator.statements.run(program.body(), names);
    return new Value.Source(program, names);
  }

  private Value given(Given given) {
    Domain domain = given.domain();
    Value value;
    if (given.isConstant()) {
      value = constant(domain.value(given.fixed()));
    } else if (domain.isRange() || valuesOf(given).stream().noneMatch(JsonValues::isListOrNull)) {
      value = new Scalar(algebra.terms.variable(given.variable(), domain));
    } else {
      translator.needsThorough();
      value = structured(given, valuesOf(given));
    }
    origins.put(value, given);
    return value;
  }

  private static List<Object> valuesOf(Given given) {
    return given.isConstant()
        ? List.of(given.domain().value(given.fixed()))
        : IntStream.range(0, given.domain().size()).mapToObj(given.domain()::value).toList();
  }

  /** Lists of one length become a list of lookups. Others have no form, except inside a lookup. */
  private Value structured(Given given, List<Object> values) {
    if (values.size() > MOST_VALUES) {
      return new Value.Mixed();
    }
    if (values.stream().noneMatch(JsonValues::isListOrNull)) {
      return new Scalar(algebra.terms.lookup(given.variable(), given.domain(), values));
    }
    if (!(values.get(0) instanceof List<?> first)
        || !values.stream()
            .allMatch(value -> value instanceof List<?> list && list.size() == first.size())) {
      return new Value.Mixed();
    }
    List<Value> parts = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      int at = i;
      parts.add(
          structured(
              given, values.stream().<Object>map(value -> ((List<?>) value).get(at)).toList()));
    }
    return algebra.collect(Value.Shape.LIST, parts);
  }

  Value constant(Object value) {
    if (value instanceof List<?> list) {
      return algebra.collect(Value.Shape.LIST, list.stream().map(this::constant).toList());
    }
    return algebra.constant(plain(value));
  }

  /** An integer that can only be meant as a hard constraint's cost need not be exact. */
  private Object plain(Object value) {
    if (translator.isThorough()
        && value instanceof Number number
        && Math.abs(number.doubleValue()) >= 0x1p62) {
      return number.doubleValue();
    }
    return Domain.NULL.equals(value) ? EvaluationError.NO_RESULT : value;
  }

  void bring(Statement.Import statement, Frame frame) {
    String member = statement.member();
    Set<String> names = Interpreter.names(statement);
    // The functions of math are always there, so importing them under their names changes nothing.
    if (!translator.isThorough()
        && statement.module().equals("math")
        && statement.alias().equals(member == null ? "math" : member)) {
      return;
    }
    translator.needsThorough();
    for (String name : names) {
      if (!"*".equals(member) || around.find(name).isEmpty()) {
        String path = member == null ? "" : "." + (member.equals("*") ? name : member);
        frame.assign(name, translator.expressions.named(statement.module() + path), false);
      }
    }
  }

  /** The value of an expression that gives a number or a string from one variable at most. */
  @Nullable Value attempt(Expr expr, Frame frame) {
    if (expr instanceof Expr.Display
        || expr instanceof Expr.Comprehension
        || expr instanceof Expr.Lambda) {
      return null;
    }
    FreeNames free = FreeNames.of(expr);
    Inputs inputs = new Inputs();
    for (String name : free.read()) {
      if (!inputs.add(name, frame.find(name))) {
        return null;
      }
    }
    for (String name : free.called()) {
      if (!inputs.add(name, frame.defined(name))) {
        return null;
      }
    }
    return free.bindsAName() ? null : inputs.tabulate(expr);
  }

  /** What the interpreter must be told to compute one expression. */
  private final class Inputs {
    private final List<Statement> body = new ArrayList<>();
    private final Map<String, Object> values = new HashMap<>();
    private final List<String> varying = new ArrayList<>();
    private @Nullable Given variable;

    boolean add(String name, @Nullable Value value) {
      algebra.terms.charge(1);
      Given given = origins.get(value);
      if (value == null) {
        return Interpreter.isBuiltIn(name);
      } else if (given != null && given.isConstant()) {
        values.put(name, given.domain().value(given.fixed()));
      } else if (given != null) {
        boolean alone = variable == null || variable.equals(given);
        variable = given;
        varying.add(name);
        return alone && given.domain().size() <= MOST_VALUES;
      } else if (value instanceof Value.Source source) {
        values.put(name, source.program());
      } else if (value instanceof Value.Named named) {
        String[] path = named.name().split("\\.", 2);
        if (path.length == 1 && Interpreter.isBuiltIn(path[0]) && path[0].equals(name)) {
          return true;
        }
        body.add(new Statement.Import(path[0], path.length > 1 ? path[1] : null, name));
        return Interpreter.isModule(path[0]);
      } else {
        Object known = value instanceof Scalar scalar ? algebra.terms.known(scalar.term()) : null;
        if (known == null || known instanceof EvaluationError) {
          return false;
        }
        values.put(
            name,
            known instanceof Double n && n % 1 == 0 && Math.abs(n) < 0x1p53
                ? (Object) n.longValue()
                : known);
      }
      return true;
    }

    @Nullable Value tabulate(Expr expr) {
      body.add(new Statement.Return(expr));
      List<Object> results = new ArrayList<>();
      for (Object value : variable == null ? List.<Object>of(0L) : valuesOf(variable)) {
        varying.forEach(name -> values.put(name, value));
        Object result =
            interpreter.resultUnlessRaised(body, values).orElse(EvaluationError.UNDEFINED);
        if (!(result instanceof Number
            || result instanceof Boolean
            || result instanceof String
            || result instanceof EvaluationError
            || Domain.NULL.equals(result))) {
          return null;
        }
        algebra.terms.charge(result instanceof String text ? text.length() / 64 : 0);
        results.add(plain(result));
      }
      algebra.terms.charge(results.size() / 16);
      return variable == null
          ? algebra.constant(results.get(0))
          : new Scalar(algebra.terms.lookup(variable.variable(), variable.domain(), results));
    }
  }
}
