package dev.tandem.format.python;

import dev.tandem.format.python.symbolic.Surroundings;
import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.format.python.syntax.Statement;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Satisfiability;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Notes for functions that have a meaning, but probably not the one that their author had. */
final class Slips {
  /** Beyond so many different values that nothing can equal, the notes are only counted. */
  private static final int MOST_VALUES = 20;

  private final TextFile file;
  private final Objective objective;
  private final Set<String> unmet = new HashSet<>();
  private final Satisfiability satisfiability = new Satisfiability();

  Slips(TextFile file, Objective objective) {
    this.file = file;
    this.objective = objective;
  }

  /** Notes what is a slip in any Python, a term of a sum included. */
  void noteWriting(String name, int line, String text, Program program, Surroundings around) {
    String subject = "constraint " + Spelling.brief(name);
    program.idleLines().forEach(idle -> file.note(line, "idle", subject + ": " + idle));
    if (looksLikeAPower(program.words())) {
      file.note(
          line, "xor", subject + " uses ^, which is XOR in Python, and is read so. A power is **");
    }
    if (program.words().contains("-")) {
      NameHints.words(text).stream()
          .filter(word -> word.contains("-") && around.find(word).isPresent())
          .forEach(
              word ->
                  file.note(line, "minus", subject + " subtracts: " + NameHints.cannotName(word)));
    }
    UnmetComparisons.find(
        program,
        around,
        (value, note) -> {
          boolean own = unmet.contains(value) || (unmet.size() < MOST_VALUES && unmet.add(value));
          file.note(line, "unmet " + (own ? value : ""), subject + ": " + note);
        });
  }

  /** Notes what is a slip in a whole constraint. */
  void noteCost(Constraint constraint, int line, String text, Program program) {
    String subject = "constraint " + Spelling.brief(constraint.name());
    if (objective == Objective.MIN
        && program.body().get(program.body().size() - 1) instanceof Statement.Return last
        && isCondition(last.value())) {
      String condition =
          program.words().contains("return") || text.strip().length() > 60
              ? "..."
              : Spelling.brief(text.strip());
      file.note(
          line,
          "condition",
          ("%s is a condition, and True costs 1 while False costs 0, so it seeks the opposite."
                  + " To require it, write 0 if %s else float('inf'); to charge for it, write 1 if %2$s else 0")
              .formatted(subject, condition));
    }
    if (satisfiability.forbidsAll(constraint.function())) {
      file.note(
          line,
          "impossible",
          subject
              + " is hard, and no tuple of values satisfies it, so every result breaks it."
              + " Check its condition against the domains, and which side has the infinity");
    }
  }

  /** Where there are sets, a {@code ^} is taken to be between them unless a number follows. */
  private static boolean looksLikeAPower(List<String> words) {
    boolean sets = words.contains("{") || words.contains("set");
    return IntStream.range(1, words.size())
        .anyMatch(
            i ->
                words.get(i - 1).equals("^")
                    && (!sets || Character.isDigit(words.get(i).charAt(0))));
  }

  private static boolean isCondition(Expr expr) {
    return expr instanceof Expr.Comparison
        || (expr instanceof Expr.Unary unary && unary.symbol().equals("not"))
        || (expr instanceof Expr.Logical chain
            && chain.operands().stream().allMatch(Slips::isCondition))
        || (expr instanceof Expr.Call call
            && call.function() instanceof Expr.Name name
            && (name.id().equals("all") || name.id().equals("any")));
  }
}
