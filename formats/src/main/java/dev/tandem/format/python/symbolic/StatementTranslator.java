package dev.tandem.format.python.symbolic;

import dev.tandem.format.python.symbolic.Value.Item;
import dev.tandem.format.python.symbolic.Value.Items;
import dev.tandem.format.python.symbolic.Value.Shape;
import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.python.syntax.FreeNames;
import dev.tandem.format.python.syntax.Statement;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Translates statements into changes of a {@link Frame}. Loops are unrolled. */
final class StatementTranslator {
  private static final Set<String> COPYING = Set.of("range", "list", "tuple", "set", "sorted");

  private final Translator translator;
  private final Algebra algebra;
  private final ExpressionTranslator expressions;

  StatementTranslator(Translator translator) {
    this.translator = translator;
    this.algebra = translator.algebra;
    this.expressions = translator.expressions;
  }

  void run(List<Statement> statements, Frame frame) {
    algebra.terms.charge(statements.size());
    for (Statement statement : statements) {
      // A constraint's scope is all that it names, even after a return.
      if (frame.isTop() || !frame.hasReturned()) {
        unlessSkipping(frame, live -> run(statement, live));
      }
    }
  }

  private void unlessSkipping(Frame frame, Consumer<Frame> step) {
    where(
        frame.skipping == algebra.no ? algebra.yes : algebra.terms.not(frame.skipping),
        frame,
        step);
  }

  private void where(int condition, Frame frame, Consumer<Frame> step) {
    if (condition == algebra.yes) {
      step.accept(frame);
    } else if (condition != algebra.no || !translator.isThorough()) {
      Frame arm = frame.copy();
      step.accept(arm);
      frame.join(condition, arm);
    }
  }

  private void run(Statement statement, Frame frame) {
    if (statement instanceof Statement.Return s) {
      frame.giveBack(expressions.kept(s.value(), frame));
    } else if (statement instanceof Statement.Assign s) {
      Value value = expressions.kept(s.value(), frame);
      boolean fresh = s.targets().size() == 1 && isFresh(s.value(), frame);
      s.targets().forEach(target -> assign(target, value, fresh, frame));
    } else if (statement instanceof Statement.Update s) {
      update(s, frame);
    } else if (statement instanceof Statement.If s) {
      conditional(s, frame);
    } else if (statement instanceof Statement.For s) {
      loop(s, frame);
    } else if (statement instanceof Statement.While s) {
      loop(s, frame);
    } else if (statement instanceof Statement.Break || statement instanceof Statement.Continue) {
      translator.needsThorough();
      frame.skipping = algebra.yes;
      frame.broken = statement instanceof Statement.Break ? algebra.yes : algebra.no;
    } else if (statement instanceof Statement.Import s) {
      translator.lookups.bring(s, frame);
    } else if (statement instanceof Statement.Evaluate s) {
      add(s.value(), frame);
    } else {
      throw Translator.noFormula("try, raise, assert, del, global or nonlocal");
    }
  }

  /** Whether an expression makes a collection that nothing else holds. */
  private static boolean isFresh(Expr expr, Frame frame) {
    return expr instanceof Expr.Display
        || expr instanceof Expr.Comprehension
        || expr instanceof Expr.Binary
        || (expr instanceof Expr.Conditional choice
            && choice.values().stream().allMatch(arm -> isFresh(arm, frame)))
        || (expr instanceof Expr.Subscript part && part.index() instanceof Expr.Slice)
        || (expr instanceof Expr.Call call
            && call.function() instanceof Expr.Name name
            && frame.defined(name.id()) == null);
  }

  void assign(Expr target, Value value, boolean fresh, Frame frame) {
    if (target instanceof Expr.Name name) {
      frame.assign(name.id(), value, fresh);
    } else if (target instanceof Expr.Display several) {
      List<Value> parts = algebra.sequence(value);
      if (parts.size() != several.items().size()) {
        throw new InputException(
            "it has " + parts.size() + " values for " + several.items().size() + " names");
      }
      for (int i = 0; i < parts.size(); i++) {
        assign(several.items().get(i), parts.get(i), false, frame);
      }
    } else if (target instanceof Expr.Subscript item && item.target() instanceof Expr.Name name) {
      translator.needsThorough();
      Value holder = expressions.value(name, frame);
      frame.change(
          name.id(),
          new Sequences(algebra).with(holder, expressions.value(item.index(), frame), value));
    } else {
      throw Translator.noFormula("a star or a nested item on the left of =");
    }
  }

  private void update(Statement.Update update, Frame frame) {
    Value old = expressions.value(update.target(), frame);
    Value value = algebra.binary(old, update.symbol(), expressions.value(update.value(), frame));
    if (!(old instanceof Items collection) || collection.shape() == Shape.TUPLE) {
      assign(update.target(), value, false, frame);
    } else if (update.target() instanceof Expr.Name name) {
      frame.change(name.id(), value);
    } else {
      throw Translator.noFormula("a change to a collection inside another");
    }
  }

  /** A call of {@code append}, {@code extend} or {@code add}. */
  private void add(Expr expr, Frame frame) {
    if (!(expr instanceof Expr.Call call
        && call.function() instanceof Expr.Attribute method
        && method.target() instanceof Expr.Name name
        && call.arguments().size() == 1
        && call.keywords().isEmpty())) {
      throw Translator.noFormula("a call whose value is dropped");
    }
    Value old = expressions.value(name, frame);
    Value given = expressions.kept(call.arguments().get(0), frame);
    frame.change(
        name.id(),
        switch (method.name()) {
          case "append" -> algebra.binary(old, "+", algebra.collect(Shape.LIST, List.of(given)));
          case "extend" -> algebra.binary(old, "+", given);
          case "add" -> algebra.binary(old, "|", algebra.collect(Shape.SET, List.of(given)));
          default -> throw Translator.noFormula("." + Spelling.brief(method.name()) + "()");
        });
  }

  private void conditional(Statement.If statement, Frame frame) {
    List<Integer> conditions = new ArrayList<>();
    List<Frame> taken = new ArrayList<>();
    List<Statement> last = statement.otherwise();
    for (int i = 0; i < statement.tests().size(); i++) {
      int condition = algebra.truth(expressions.value(statement.tests().get(i), frame));
      if (!(algebra.terms.known(condition) instanceof Double known)) {
        Frame arm = frame.copy();
        run(statement.arms().get(i), arm);
        conditions.add(condition);
        taken.add(arm);
      } else if (known != 0) {
        last = statement.arms().get(i);
        break;
      }
    }
    run(last, frame);
    for (int i = taken.size() - 1; i >= 0; i--) {
      frame.join(conditions.get(i), taken.get(i));
    }
  }

  private void loop(Statement.For loop, Frame frame) {
    Value source = expressions.value(loop.source(), frame);
    Set<String> followed = new HashSet<>();
    follow(loop.source(), followed);
    int changes = frame.changes(followed);
    for (Item item : algebra.items(source)) {
      unlessSkipping(
          frame,
          live ->
              where(
                  item.present(),
                  live,
                  turn -> {
                    assign(loop.target(), item.value(), false, turn);
                    run(loop.body(), turn);
                  }));
      frame.skipping = frame.broken;
    }
    if (frame.changes(followed) != changes) {
      throw Translator.noFormula("a change to a collection during a loop over it");
    }
    finish(loop.otherwise(), frame);
  }

  /** Finds the names whose collections a loop reads while it runs. */
  private static void follow(Expr source, Set<String> names) {
    if (source instanceof Expr.Call call && call.function() instanceof Expr.Name function) {
      if (!COPYING.contains(function.id())) {
        call.arguments().forEach(argument -> follow(argument, names));
      }
    } else if (source instanceof Expr.Call call && call.function() instanceof Expr.Attribute view) {
      follow(view.target(), names);
    } else if (!(source instanceof Expr.Display
        || source instanceof Expr.Binary
        || source instanceof Expr.Subscript
        || (source instanceof Expr.Comprehension loops
            && loops.brackets() != Expr.Brackets.GENERATOR))) {
      names.addAll(FreeNames.of(source).read());
    }
  }

  private void loop(Statement.While loop, Frame frame) {
    translator.needsThorough();
    while (!frame.hasReturned() && frame.broken != algebra.yes) {
      // The test is known only if no break has made its names depend on the variables.
      int test = algebra.truth(expressions.value(loop.test(), frame));
      if (!(algebra.terms.known(test) instanceof Double known)) {
        throw Translator.noFormula("a while loop whose length depends on the variables");
      }
      if (known == 0) {
        break;
      }
      algebra.terms.charge(1);
      run(loop.body(), frame);
      frame.skipping = frame.broken;
    }
    finish(loop.otherwise(), frame);
  }

  private void finish(List<Statement> otherwise, Frame frame) {
    int unbroken = frame.broken == algebra.no ? algebra.yes : algebra.terms.not(frame.broken);
    frame.skipping = algebra.no;
    frame.broken = algebra.no;
    if (!otherwise.isEmpty()) {
      where(unbroken, frame, live -> run(otherwise, live));
    }
  }
}
