package dev.tandem.cli;

import dev.tandem.delay.Span;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that says when a node counts as lost. */
final class FaultTimeoutFlag {
  @Option(
      names = "--fault-timeout",
      paramLabel = "TIME",
      description = "The silence after which a node or link counts as lost. Default: 10s.")
  private @Nullable String faultTimeout;

  Optional<Duration> value() {
    return Optional.ofNullable(faultTimeout)
        .map(time -> Span.parseDuration("--fault-timeout", time));
  }
}
