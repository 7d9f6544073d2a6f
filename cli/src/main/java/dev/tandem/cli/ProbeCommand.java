package dev.tandem.cli;

import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.LatencyProbe;
import dev.tandem.disk.AtomicFile;
import dev.tandem.format.network.MeasuredNetwork;
import dev.tandem.problem.InputException;
import dev.tandem.run.Clock;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "probe",
    description = "Measure the delay between running nodes, and write a network file.")
final class ProbeCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Mixin private ClusterFlags cluster = new ClusterFlags();

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "For each direction between two nodes, 10 ms or more apart. Default: 200.")
  private int samples = 200;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the network file here, for 'solve --network'.")
  private @Nullable Path file;

  @Override
  public void run() {
    Cluster nodes =
        cluster
            .cluster()
            .orElseThrow(
                () ->
                    new InputException(
                        "a probe needs running nodes: give --cluster, --cluster-file or"
                            + " --cluster-dns"));
    if (file != null) {
      if (Files.isDirectory(file)) {
        throw new InputException(
            "--out " + file + " is a folder. Name a file, such as network.yaml");
      }
      AtomicFile.requireFolder(file.toAbsolutePath().resolveSibling(""));
    }
    MeasuredNetwork measured = LatencyProbe.measure(nodes, samples);
    PrintWriter out = spec.commandLine().getOut();
    print(measured, out);
    if (file != null) {
      AtomicFile.write(file, measured::write);
      out.println(
          Summary.printable(
              "Wrote "
                  + file
                  + ". To predict a run on these nodes, add --mode sim --network "
                  + file));
    }
  }

  private static void print(MeasuredNetwork measured, PrintWriter out) {
    int width = measured.nodes().stream().mapToInt(String::length).max().orElseThrow();
    String row = "%-" + width + "s  %-" + width + "s  %9s  %9s  %9s  %s%n";
    out.printf(row, "from", "to", "least ms", "median ms", "99% ms", "measured as");
    for (MeasuredNetwork.MeasuredLink link : measured.links()) {
      out.printf(
          row,
          link.from(),
          link.to(),
          Clock.TIME.report(link.percentile(0)),
          Clock.TIME.report(link.percentile(50)),
          Clock.TIME.report(link.percentile(99)),
          link.halved() ? "half the round trip" : "one way");
    }
    out.flush();
  }
}
