package dev.tandem.bench;

import dev.tandem.bench.Child.Finished;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** From the command to a certified result, on the paper's dense problems. */
final class WholeCommand {
  private static final int INSTANCES = 5;

  private WholeCommand() {}

  static void measure(Scratch scratch, Optional<String> peer)
      throws IOException, InterruptedException {
    List<Finished> ours = new ArrayList<>();
    List<Finished> theirs = new ArrayList<>();
    for (int seed = 1; seed <= INSTANCES; seed++) {
      String file = scratch.save(Problems.paper(0.7, seed), "dense.xml").toString();
      Finished run =
          Child.run(
              scratch,
              List.of(Child.launcher(), "solve", file, "--algorithm=mgm2", "--seed=" + seed));
      if (run.output().stream().noneMatch(line -> line.contains("converged, optimality 2-opt"))) {
        throw new IOException("no certified result: " + run.output());
      }
      ours.add(run);
      if (peer.isPresent()) {
        theirs.add(Child.run(scratch, List.of("sh", "-c", peer.get(), "peer", file)));
      }
    }
    String time = "Command to certified result, mgm2, dense, embedded";
    String memory = "Its peak resident memory";
    if (theirs.isEmpty()) {
      Table.row(time, seconds(ours), "s");
      Table.row(memory, megabytes(ours), "MB");
    } else {
      Table.row(time, seconds(ours), "peer's 200 cycles", seconds(theirs), "s");
      Table.row(memory, megabytes(ours), "peer", megabytes(theirs), "MB");
    }
  }

  private static double seconds(List<Finished> runs) {
    return Table.median(runs.stream().map(Finished::seconds).toList());
  }

  private static double megabytes(List<Finished> runs) {
    return Table.median(runs.stream().map(Finished::peakMegabytes).toList());
  }
}
