package dev.tandem.cli;

import dev.tandem.delay.Span;
import dev.tandem.live.LiveBoard;
import dev.tandem.live.LiveServer;
import dev.tandem.problem.InputException;
import dev.tandem.stream.Address;
import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags of the live page, and the server that they open. */
final class LiveFlags implements AutoCloseable {
  private static final String ANY_LOOPBACK_PORT = "127.0.0.1:0";
  private static final Duration PERSON_PATIENCE = Duration.ofSeconds(60);

  @Option(
      names = "--live",
      arity = "0..1",
      paramLabel = "HOST:PORT",
      preprocessor = AddressOnly.class,
      description = "Serve a page that follows the run. Default: a free port on 127.0.0.1.")
  private @Nullable String address;

  @Option(
      names = "--live-wait",
      paramLabel = "TIME",
      description =
          "Start when the page is opened, or after this long. Default: 60s at a terminal, and 0s in scripts.")
  private @Nullable String patience;

  private @Nullable LiveServer server;

  /** Lets the flag take the next argument only if that is an address, and so never a file. */
  static final class AddressOnly implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // The stack is picocli's.
    public boolean preprocess(
        Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      boolean attached = !" ".equals(info.get("separator"));
      if (!attached && (args.isEmpty() || !isAddress(args.peek()))) {
        args.push(ANY_LOOPBACK_PORT);
      }
      return false;
    }

    private static boolean isAddress(String argument) {
      return argument.matches("([^-/\\\\][^/\\\\]*:|:)?\\d+") && !new File(argument).isFile();
    }
  }

  /**
   * Opens the page, if it is asked for, until this is closed, and gives the user time to go to it.
   *
   * @param scripted whether the output is for a program, even at a terminal
   */
  Optional<LiveBoard> open(boolean scripted, PrintWriter err) {
    if (address == null) {
      if (patience != null) {
        throw new InputException("--live-wait needs --live");
      }
      return Optional.empty();
    }
    Duration wait = patience(scripted);
    Address listen = Address.parse(address.replaceFirst("^:?(\\d+)$", "127.0.0.1:$1"));
    server = new LiveServer(listen);
    err.println("tandem: the live page is at " + server.url());
    if (!server.isLoopback()) {
      err.println(
          "warning: the live page has no password and no TLS. Whoever can reach %s can read the problem's names, its values and the nodes' addresses"
              .formatted(listen.host()));
    }
    if (!wait.isZero()) {
      err.println(
          "tandem: starting when it is opened, or in " + wait.plusMillis(999).toSeconds() + " s");
    }
    err.flush();
    server.awaitViewer(wait);
    return Optional.of(server.board());
  }

  /** Tells the page, if there is one, that this folder's report has been written. */
  void reported(Path folder) {
    if (server != null) {
      server.board().reported(folder.resolve("report.html"));
    }
  }

  private Duration patience(boolean scripted) {
    if (patience != null) {
      return Span.parseDuration("--live-wait", patience);
    }
    return ProgressLine.isTerminal() && !scripted ? PERSON_PATIENCE : Duration.ZERO;
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }
}
