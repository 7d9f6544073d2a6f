package dev.tandem.cli;

import dev.tandem.api.Solver;
import dev.tandem.format.network.NetworkFile;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that set up the emulated network. */
final class NetworkFlags {
  @Option(
      names = "--delay",
      paramLabel = "SPEC",
      description =
          "none (default), constant:5ms, uniform:20ms, uniform:5ms..20ms, poisson:100us,"
              + " normal:20ms,5ms, exponential:10ms, lognormal:20ms,0.5, pareto:10ms,2.5,"
              + " samples:FILE, replay:FILE.")
  private @Nullable String delay;

  @Option(
      names = "--loss",
      paramLabel = "SPEC",
      description = "The share of messages that are lost: 5%%, or in bursts, 5%%,burst=4.")
  private @Nullable String loss;

  @Option(
      names = "--on-loss",
      paramLabel = "resend:TIME|drop",
      description = "What becomes of a lost message. Default: resend:200ms.")
  private @Nullable String onLoss;

  @Option(
      names = "--bandwidth",
      paramLabel = "RATE",
      description = "Of each direction of each link, such as 1Mbit. Default: unlimited.")
  private @Nullable String bandwidth;

  @Option(
      names = "--network",
      paramLabel = "FILE",
      description = "Delay, loss, bandwidth and outages for each link; see docs/networks.md.")
  private @Nullable Path network;

  @Option(names = "--fifo", description = "Keep each link's messages in order.")
  private boolean fifo;

  Solver applyTo(Solver solver, Problem problem) {
    if (network != null && delay != null) {
      throw new InputException("give --delay or --network, not both; the file has its own default");
    }
    Optional.ofNullable(delay).ifPresent(solver::delay);
    Optional.ofNullable(network).ifPresent(file -> solver.network(NetworkFile.read(file, problem)));
    Optional.ofNullable(loss).ifPresent(solver::loss);
    Optional.ofNullable(onLoss).ifPresent(solver::onLoss);
    Optional.ofNullable(bandwidth).ifPresent(solver::bandwidth);
    return solver.fifo(fifo);
  }
}
