package dev.tandem.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * A completion script in zsh's own form. Picocli's runs there only by imitating bash, for which it
 * changes the shell's options and aliases.
 */
final class ZshCompletion {
  private static final String SCRIPT =
      """
      #compdef tandem
      _tandem() {
        if (( CURRENT == 2 )); then
          local -a names=(
      %s    )
          _describe command names
          return
        fi
        shift words
        (( CURRENT-- ))
        case $words[1] in
      %s  esac
      }
      if [[ $funcstack[1] == _tandem ]]; then
        _tandem "$@"
      else
        (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
        compdef _tandem tandem
      fi
      """;

  private ZshCompletion() {}

  static String of(CommandSpec root) {
    StringBuilder names = new StringBuilder();
    StringBuilder cases = new StringBuilder();
    root.subcommands()
        .forEach(
            (name, line) -> {
              CommandSpec command = line.getCommandSpec();
              names
                  .append("      ")
                  .append(quote(name + ":" + command.usageMessage().description()[0]))
                  .append('\n');
              cases.append("    ").append(name).append(") _arguments");
              arguments(command).forEach(each -> cases.append(" \\\n      ").append(quote(each)));
              cases.append(" ;;\n");
            });
    return SCRIPT.formatted(names, cases);
  }

  private static List<String> arguments(CommandSpec command) {
    List<String> arguments = new ArrayList<>();
    for (OptionSpec option : command.options()) {
      if (!option.hidden()) {
        String help =
            "[" + String.join(" ", option.description()).replaceAll("[\\[\\]\\\\]", "\\\\$0") + "]";
        String value = (option.arity().min() == 0 ? ":" : "") + value(option);
        arguments.add(
            (option.isMultiValue() ? "*" : "")
                + option.longestName()
                + (option.arity().max() == 0 ? help : "=" + help + value));
      }
    }
    for (PositionalParamSpec positional : command.positionalParameters()) {
      arguments.add((positional.isMultiValue() ? "*" : "") + value(positional));
    }
    return arguments;
  }

  private static String value(ArgSpec argument) {
    Iterable<String> choices = argument.completionCandidates();
    String label = argument.paramLabel();
    String action =
        label.contains("DIR") ? "_files -/" : label.matches(".*(FILE|PLAN).*") ? "_files" : " ";
    return ":"
        + label.replace(":", "\\:")
        + ":"
        + (choices == null ? action : "(" + String.join(" ", choices) + ")");
  }

  private static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
