package dev.tandem.cli;

import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import java.io.PrintWriter;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "algorithms", description = "List algorithms, their guarantees and parameters.")
final class AlgorithmsCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    for (Algorithm<?> algorithm : Algorithms.all()) {
      out.println(algorithm.name() + ": " + algorithm.summary());
      out.println("  guarantee: " + algorithm.guarantee(Parameters.of(algorithm, Map.of())));
      for (Parameter parameter : algorithm.parameters()) {
        out.printf(
            "  --param %s=%s (%s)%n      %s%n",
            parameter.name(), parameter.defaultValue(), parameter.range(), parameter.meaning());
      }
      out.println();
    }
  }
}
