package dev.tandem.format.cfn;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.global.GlobalArguments;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;

/** The words of {@link CfnParameters}, where variables and values may go by their names. */
record CfnArguments(
    Iterator<String> words,
    CfnVariables variables,
    Function<String, TableCost> costs,
    Consumer<String> notes)
    implements GlobalArguments {

  @Override
  public String word(String what) {
    if (!words.hasNext()) {
      throw new InputException("its parameters end where " + what + " should be");
    }
    return words.next();
  }

  @Override
  public boolean hasOptional() {
    return words.hasNext();
  }

  @Override
  public TableCost cost() {
    return costs.apply(word("a cost"));
  }

  @Override
  public int variable() {
    return variables.variable(word("a variable"));
  }

  @Override
  public long value(int... meant) {
    String word = word("a value");
    int index = variables.value(word, meant[0]);
    for (int variable : meant) {
      if (variables.value(word, variable) != index) {
        throw new InputException(
            Spelling.quote(word)
                + " has different places in its variables' domains. Give an index");
      }
    }
    return index;
  }

  @Override
  public String valueName(int... meant) {
    return variables.valueName(word("a value"), meant);
  }

  @Override
  public void note(String note) {
    notes.accept(note);
  }
}
