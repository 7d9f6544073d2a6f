package dev.tandem.cli;

import dev.tandem.problem.InputException;
import dev.tandem.tls.CertificateSet;
import dev.tandem.tls.TlsFolder;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "certs", description = "Make a CA, and certificates for nodes and orchestrators.")
final class CertsCommand implements Runnable {
  private static final int MAX_DAYS = 36_500;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write them. No file is ever replaced.")
  private Path folder = Path.of("");

  @Option(names = "--days", paramLabel = "N", description = "How long they last. Default: 365.")
  private int days = 365;

  @Option(names = "--if-missing", description = "Succeed if DIR has a whole, valid set already.")
  private boolean ifMissing;

  @Override
  public void run() {
    if (days < 1 || days > MAX_DAYS) {
      throw new InputException("--days must be from 1 to " + MAX_DAYS + ", not " + days);
    }
    CertificateSet set = new CertificateSet(folder);
    String outcome;
    if (ifMissing && set.exists()) {
      TlsFolder.forNode(set.node());
      TlsFolder.forOrchestrator(set.orchestrator());
      outcome = "Kept the certificates that were there.";
    } else {
      Instant until = Instant.now().plus(days, ChronoUnit.DAYS).truncatedTo(ChronoUnit.SECONDS);
      set.create(until);
      outcome = "Made certificates that are valid until " + until + ".";
    }
    String advice =
        """
        %s
          for each node:        --tls %s
          for the orchestrator: --tls %s
          copy to no host:      %s"""
            .formatted(outcome, set.node(), set.orchestrator(), set.authorityKey());
    spec.commandLine().getOut().println(Summary.printable(advice));
  }
}
