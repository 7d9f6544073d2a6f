package dev.tandem.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop. The JVM then waits for the command to write what
 * it has, and exits with 130 or 143.
 */
final class Interruption implements AutoCloseable {
  private static final long GRACE_SECONDS = 25;
  private static final CountDownLatch COMMAND_ENDED = new CountDownLatch(1);

  private static volatile int exitStatus;

  private final Thread hook;

  private Interruption(Thread hook) {
    this.hook = hook;
  }

  /** Calls {@code stop} on a signal, until closed. */
  static Interruption on(Runnable stop) {
    return install(stop, () -> {});
  }

  /** The same for a server, to which a signal is the normal end: it exits with its own status. */
  static Interruption asNormalEnd(Runnable stop) {
    return install(stop, () -> Runtime.getRuntime().halt(exitStatus));
  }

  private static Interruption install(Runnable stop, Runnable afterCommand) {
    Thread hook =
        new Thread(
            () -> {
              stop.run();
              try {
                if (COMMAND_ENDED.await(GRACE_SECONDS, TimeUnit.SECONDS)) {
                  afterCommand.run();
                } else {
                  System.err.println("tandem: gave up waiting for the command to stop");
                }
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    Runtime.getRuntime().addShutdownHook(hook);
    return new Interruption(hook);
  }

  /** Ends the JVM, once the command has printed everything. */
  static void exit(int status) {
    exitStatus = status;
    COMMAND_ENDED.countDown();
    System.exit(status);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The signal has come, and the hook is waiting for exit().
    }
  }
}
