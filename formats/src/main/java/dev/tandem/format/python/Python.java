package dev.tandem.format.python;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.expression.Expression;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.format.cost.Formulas;
import dev.tandem.format.cost.TupleList;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.symbolic.Surroundings;
import dev.tandem.format.python.symbolic.Surroundings.Given;
import dev.tandem.format.python.symbolic.Translator;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/** Turns the Python of one file into constraints. */
@API(status = INTERNAL)
public final class Python {
  /** Up to this many tuples, a table is better than a thorough translation. */
  private static final int SMALL_TABLE = 1 << 16;

  private static final int CHECKED_TUPLES = 128;
  private static final int FEWEST_CHECKED_TUPLES = 4;

  private final TextFile file;
  private final Formulas formulas;
  private final Slips slips;
  private final Interpreter interpreter = new Interpreter();
  private final Map<List<Object>, CostFunction> tables = new HashMap<>();
  private final IdentityHashMap<Program, Integer> sources = new IdentityHashMap<>();

  /** Checks of translations have an allowance of their own, and grow few when it is spent. */
  private final Interpreter checker = new Interpreter();

  public Python(TextFile file, Objective objective, IntFunction<String> variableName) {
    this.file = file;
    this.formulas = new Formulas(file, objective, variableName);
    this.slips = new Slips(file, objective);
  }

  /**
   * Reads a function, and throws at once if it is badly written. The result gives the constraint,
   * or throws if there is a tuple that has no cost. Neither error has a place yet.
   *
   * @param term whether it is a term of a sum, to be given as the parts that add up to it
   */
  public Supplier<List<Constraint>> read(
      String name, int line, String text, Surroundings around, boolean term) {
    Reading reading = new Reading(name, line, NameHints.parse(text, around), around, term);
    Optional<List<Constraint>> plain = reading.translated(false);
    if (plain.isEmpty()) {
      NameHints.check(text, reading.program, around);
    }
    return () -> {
      List<Constraint> parts = plain.orElseGet(reading::otherwise);
      slips.noteWriting(name, line, text, reading.program, around);
      if (!term) {
        slips.noteCost(parts.get(0), line, text, reading.program);
      }
      return parts;
    };
  }

  /** Only checks that a function is well written. */
  public static Program check(String text, Surroundings around) {
    Program program = NameHints.parse(text, around);
    NameHints.check(text, program, around);
    return program;
  }

  private final class Reading {
    private final String name;
    private final int line;
    private final Program program;
    private final Surroundings around;
    private final boolean term;

    /** Why the last translation came to nothing. */
    private String obstacle = "";

    private boolean orderNoted;

    Reading(String name, int line, Program program, Surroundings around, boolean term) {
      this.term = term;
      this.name = name;
      this.line = line;
      this.program = program;
      this.around = around;
    }

    Optional<List<Constraint>> translated(boolean thorough) {
      try {
        ExpressionBuilder terms = Formulas.builder();
        int cost = new Translator(terms, around, interpreter, thorough).translate(program);
        if (thorough || program.words().stream().anyMatch(Set.of("return", "{", "set")::contains)) {
          check(terms.build(cost), terms.scope());
        }
        return Optional.of(
            term
                ? formulas.parts(name, line, terms, cost)
                : List.of(
                    formulas.recognised(name, line, terms, cost, program.words().contains("sum"))));
      } catch (InputException e) {
        obstacle = String.valueOf(e.getMessage());
        return Optional.empty();
      }
    }

    /**
     * A translation knows no types and no order of sets, so the interpreter has the last word. One
     * that could be compared on no tuple is not used.
     */
    private void check(Expression expression, int[] scope) {
      Inputs inputs = new Inputs(program, around);
      int[] sizes = expression.sizes();
      boolean all = TupleList.cells(sizes) <= tuplesToCheck();
      int[] tuple = new int[sizes.length];
      Random random = new Random(0);
      int compared = 0;
      boolean agree = true;
      String failure = "";
      for (int n = 0; agree && n < CHECKED_TUPLES && compared < tuplesToCheck(); n++) {
        try {
          agree =
              areClose(
                  expression.evaluate(tuple),
                  checker.cost(program.body(), inputs.values(scope, tuple)).doubleValue());
          compared++;
        } catch (InputException noValue) {
          // A formula's own failures are looked for later, and it forgives one in an unused value.
          failure = String.valueOf(noValue.getMessage());
        }
        if (!all) {
          Arrays.setAll(tuple, i -> random.nextInt(sizes[i]));
        } else if (!Tabulation.advance(tuple, sizes)) {
          break;
        }
      }
      if (compared == 0) {
        throw new InputException("its formula could not be checked on any tuple: " + failure);
      }
      if (!agree) {
        throw new InputException(
            "its value depends on types or on an order that a formula does not keep");
      }
    }

    private int tuplesToCheck() {
      return checker.spent() < Limits.PYTHON_STEPS.most() ? CHECKED_TUPLES : FEWEST_CHECKED_TUPLES;
    }

    /** What a plain translation could not do. */
    List<Constraint> otherwise() {
      Inputs inputs = new Inputs(program, around);
      List<Given> variables = inputs.variables();
      int[] scope = variables.stream().mapToInt(Given::variable).toArray();
      Limits.ARITY.check(scope.length);
      List<Domain> domains = variables.stream().map(Given::domain).toList();
      double cells = TupleList.cells(domains.stream().mapToInt(Domain::size).toArray());
      List<Object> shape = List.of(inputs.shape(), around.source().map(Python.this::numberOf));
      CostFunction known = tables.get(shape);
      if (known != null) {
        return List.of(new Constraint(name, scope, known));
      }
      if (cells > SMALL_TABLE || (term && scope.length > 1) || !formulas.hasRoomFor(2 * cells)) {
        Optional<List<Constraint>> formula = translated(true);
        if (formula.isPresent()) {
          return formula.get();
        }
      }
      CostFunction table =
          formulas.table(
              name, line, scope, domains, obstacle, tuple -> cost(inputs.values(scope, tuple)));
      tables.put(shape, table);
      return List.of(new Constraint(name, scope, table));
    }

    private Number cost(Map<String, Object> values) {
      Number cost = interpreter.cost(program.body(), values);
      if (interpreter.orderedASet() && !orderNoted) {
        orderNoted =
            interpreter
                .costWithSetsReversed(program.body(), values)
                .filter(other -> areClose(cost.doubleValue(), other.doubleValue()))
                .isEmpty();
        if (orderNoted) {
          file.note(
              line,
              "set order",
              "constraint %s depends on the order of a set, which Python leaves open. Use sorted()"
                  .formatted(Spelling.brief(name)));
        }
      }
      return cost;
    }
  }

  private int numberOf(Program source) {
    return sources.computeIfAbsent(source, unused -> sources.size());
  }

  private static boolean areClose(double a, double b) {
    return a == b || Math.abs(a - b) <= 1e-12 * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
  }
}
