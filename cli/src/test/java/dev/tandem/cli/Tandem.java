package dev.tandem.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the command line, in this JVM or in one of its own. */
final class Tandem {
  private static final long PATIENCE_SECONDS = 240;

  record Outcome(int status, String out, String err) {
    JsonNode json() {
      try {
        return new ObjectMapper().readTree(out);
      } catch (IOException e) {
        throw new UncheckedIOException(out + err, e);
      }
    }
  }

  /** A command in a process of its own. Closing it kills the process. */
  record Running(Process process, Path out, Path err) implements AutoCloseable {
    Outcome await() throws Exception {
      until("the command ends", () -> !process.isAlive());
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    @Override
    public void close() {
      process.destroyForcibly().onExit().join();
    }
  }

  private Tandem() {}

  private static List<String> strings(Object... args) {
    return Stream.of(args).map(String::valueOf).toList();
  }

  static Outcome run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(new PrintWriter(out), new PrintWriter(err), strings(args).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  static Running start(Path scratch, Object... args) throws IOException {
    return start(scratch, List.of(), Main.class.getName(), args);
  }

  static Running start(Path scratch, List<Path> moreClasses, String mainClass, Object... args)
      throws IOException {
    return start(scratch, List.of(), moreClasses, mainClass, args);
  }

  static Running start(
      Path scratch, List<String> flags, List<Path> moreClasses, String mainClass, Object... args)
      throws IOException {
    StringBuilder classPath = new StringBuilder(System.getProperty("java.class.path"));
    moreClasses.forEach(path -> classPath.append(File.pathSeparator).append(path));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath.toString(), mainClass));
    command.addAll(strings(args));
    Path out = Files.createTempFile(scratch, "out", ".txt");
    Path err = Files.createTempFile(scratch, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    return new Running(builder.start(), out, err);
  }

  /** Waits for something that another process brings about. */
  static void until(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.call()) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("gave up waiting until " + what);
      }
      Thread.sleep(20);
    }
  }
}
