package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs the command line in this JVM, for the tests of other packages. */
public final class Commands {
  public record Output(String out, String err) {}

  private Commands() {}

  /** Fails the test unless the command ends with the given status. */
  public static Output expect(int status, Object... args) {
    Tandem.Outcome outcome = Tandem.run(args);
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
    return new Output(outcome.out(), outcome.err());
  }
}
