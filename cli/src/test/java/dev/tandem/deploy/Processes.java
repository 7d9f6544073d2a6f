package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.oracle.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Starts real processes, keeps their output in a folder, and ends them all when closed. */
public final class Processes implements AutoCloseable {
  /** Tests start many short-lived JVMs on few cores. */
  public static final List<String> LIGHT_JVM =
      List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xmx512m");

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  public Processes(Path folder) {
    this.folder = folder;
  }

  /** The command line of Tandem from this test's own classes. */
  public static List<String> tandem(List<String> jvmFlags, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(LIGHT_JVM);
    command.addAll(jvmFlags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.tandem.cli.Main"));
    command.addAll(words(arguments));
    return command;
  }

  /** Flattens lists, and turns everything else into text. */
  public static List<String> words(Object... parts) {
    List<String> words = new ArrayList<>();
    for (Object part : parts) {
      words.addAll(part instanceof List<?> list ? words(list.toArray()) : List.of(part.toString()));
    }
    return words;
  }

  public Child start(Object... command) {
    return startWith(Map.of(), command);
  }

  public Child startWith(Map<String, String> variables, Object... command) {
    try {
      Path out = Files.createTempFile(folder, "out", ".log");
      Path err = Files.createTempFile(folder, "err", ".log");
      ProcessBuilder builder = new ProcessBuilder(words(command));
      builder.environment().keySet().removeIf(name -> name.startsWith("TANDEM_"));
      builder.environment().putAll(variables);
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      started.add(process);
      return new Child(process, out, err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a command that must succeed, and returns its standard output. */
  public String run(Object... command) {
    return start(command).succeed();
  }

  public void signal(String name, Child child) {
    run("sh", "-c", "kill -" + name + " " + child.process.pid());
  }

  @Override
  public void close() {
    started.forEach(Process::destroyForcibly);
    started.forEach(process -> process.onExit().join());
  }

  /** One process. */
  public record Child(Process process, Path outFile, Path errFile) {
    public String out() {
      return read(outFile);
    }

    public String err() {
      return read(errFile);
    }

    private static String read(Path file) {
      try {
        return Files.readString(file);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Waits for either stream to show a pattern, and returns its last group. */
    public String await(String regex) {
      return await(regex, 1);
    }

    /** The same for the n-th time that it is shown. */
    public String await(String regex, int nth) {
      Matcher matcher = Pattern.compile(regex).matcher("");
      Await.until(
          () -> "'" + regex + "' in:\n" + out() + err(),
          () -> {
            boolean alive = process.isAlive();
            boolean shown = matcher.reset(out() + err()).results().count() >= nth;
            assertThat(shown || alive).as("'%s' before the end of:%n%s", regex, err()).isTrue();
            return shown;
          });
      return matcher.reset().results().toList().get(nth - 1).group(matcher.groupCount());
    }

    public int exitStatus() {
      Await.until(() -> "the end of:\n" + err(), () -> !process.isAlive());
      return process.exitValue();
    }

    public String succeed() {
      assertThat(exitStatus()).as("%s%s", out(), err()).isZero();
      return out();
    }

    public void kill() {
      process.destroyForcibly().onExit().join();
    }
  }
}
