package dev.tandem.format.cfn;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.cost.CostBound;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import java.io.IOException;
import java.math.BigDecimal;
import org.apiguardian.api.API;

/** Reads .cfn: the problem's name and bound, its variables, and its functions, in that order. */
@API(status = INTERNAL)
public final class CfnReader {
  private CfnReader() {}

  public static ProblemBuilder read(TextFile file) {
    return file.read(
        text -> {
          CfnTokens tokens = new CfnTokens(text);
          try {
            return problem(file, tokens);
          } catch (InputException e) {
            throw file.locate(tokens.line(), e);
          }
        });
  }

  private static ProblemBuilder problem(TextFile file, CfnTokens tokens) throws IOException {
    tokens.open("the file");
    tokens.firstTag("problem");
    tokens.open("the problem's name and bound");
    boolean tagged = tokens.takesTag("name");
    String name = tokens.word("the problem's name");
    if (tagged) {
      tokens.tag("mustbe");
    }
    CfnCosts costs = new CfnCosts(file, tokens.word("mustbe"));
    int boundLine = tokens.line();
    tokens.close("the problem's name and bound");
    CostBound bound = costs.total();
    ProblemBuilder problem = Problem.builder(name, bound.objective());

    tokens.tag("variables");
    CfnVariables variables = new CfnVariables();
    variables.read(tokens, problem);

    tokens.tag("functions");
    CfnFunctions functions = new CfnFunctions(file, tokens, variables, costs);
    functions.read();
    if (tokens.atEnd()) {
      file.note(
          tokens.line(),
          "open",
          "the file's last closing brace is missing. It is read without, as in toulbar2");
    } else {
      tokens.close("the file");
    }
    if (!tokens.atEnd()) {
      throw new InputException("more follows the problem. Keep one to a file");
    }

    BigDecimal worst = BigDecimal.ZERO;
    for (Constraint constraint : functions.constraints()) {
      problem.constraint(constraint);
      worst = worst.add(costs.worst(constraint.function()));
    }
    if (bound.objective() == Objective.MIN) {
      problem.upperBound(bound.limit());
    } else if (bound.forbids(worst)) {
      file.note(
          boundLine,
          "lower bound",
          "mustbe rejects a total of %s or less, which results do not flag. Compare the cost with it"
              .formatted(bound.limit()));
    }
    return problem;
  }
}
