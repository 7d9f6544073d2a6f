package dev.tandem.cli;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = {
      "Print a script that lets a shell complete commands, flags and names.",
      "Put 'source <(tandem completion bash)' in ~/.bashrc, or the same with zsh in ~/.zshrc."
    })
final class CompletionCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "SHELL",
      completionCandidates = Choices.OfShell.class,
      description = "bash or zsh.")
  private String shell = "";

  @Override
  public Integer call() {
    String script =
        switch (shell) {
          case "bash" -> AutoComplete.bash("tandem", Main.whole());
          case "zsh" -> ZshCompletion.of(Main.whole().getCommandSpec());
          default ->
              throw new InputException(
                  "unknown shell " + Spelling.quote(shell) + ". Use bash or zsh");
        };
    spec.commandLine().getOut().print(script);
    return 0;
  }
}
