package dev.tandem.format;

import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.events.Event;

/**
 * What bench/load.sh runs: {@code write FILE MEGABYTES}, then {@code read FILE} in a new JVM, and
 * for YAML {@code compare FILE} in another.
 */
public final class LoadFigures {
  private LoadFigures() {}

  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[1]);
    if (args[0].equals("read")) {
      read(file);
    } else if (args[0].equals("compare")) {
      compare(file);
    } else {
      write(file, 100);
      write(file, (int) (100 * 1e6 * Integer.parseInt(args[2]) / Files.size(file)));
    }
  }

  /** Writes a file whose size is nearly proportional to {@code size}. */
  private static void write(Path file, int size) throws IOException {
    String name = file.getFileName().toString();
    if (!name.equals("graph.col") && !name.equals("python.yaml")) {
      Recipe recipe =
          new Recipe(
              Family.UNIFORM,
              size,
              OptionalDouble.empty(),
              OptionalDouble.of(6),
              OptionalInt.empty());
      ProblemFiles.write(recipe.generate(1), file);
      return;
    }
    Random random = new Random(1);
    // Numbers of one width keep the lines of one length.
    int first = 10_000;
    int count = Math.min(size, 89_999);
    try (Writer out = Files.newBufferedWriter(file)) {
      if (name.equals("graph.col")) {
        out.write("p edge " + (first + count) + " " + 100 * size + "\n");
        for (int i = 0; i < 100 * size; i++) {
          out.write(
              "e "
                  + (first + random.nextInt(count))
                  + " "
                  + (first + random.nextInt(count))
                  + "\n");
        }
        return;
      }
      out.write("objective: min\ndomains:\n  d:\n    values: [0 .. 9]\nvariables:\n");
      for (int i = 0; i < count; i++) {
        out.write("  v" + (first + i) + ":\n    domain: d\n");
      }
      out.write("constraints:\n");
      for (int i = 0; i < 10 * size; i++) {
        out.write("  c" + (1_000_000 + i) + ":\n    type: intention\n    function: ");
        out.write(random.nextInt(10, 100) + " if v" + (first + random.nextInt(count)));
        out.write(" == v" + (first + random.nextInt(count)) + " else 0\n");
      }
    }
  }

  private static void read(Path file) throws IOException {
    long start = System.nanoTime();
    Duration cpuBefore = cpu();
    Problem problem = ProblemFiles.read(file, OptionalInt.of(10));
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpuSeconds = cpu().minus(cpuBefore).toMillis() / 1e3;
    String peak =
        Files.readString(Path.of("/proc/self/status")).replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1");
    System.gc();
    long kept = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    System.out.printf(
        Locale.ROOT,
        "%-12s %6.1f MB %8d constraints %6.1f s wall %6.1f s CPU %5d MB peak %5d MB kept%n",
        file.getFileName(),
        Files.size(file) / 1e6,
        problem.constraints().size(),
        seconds,
        cpuSeconds,
        Long.parseLong(peak) >> 10,
        kept >> 20);
  }

  /** The load comes first, so it is the one that pays for warming up the library. */
  private static void compare(Path file) throws IOException {
    long start = System.nanoTime();
    int constraints = ProblemFiles.read(file).constraints().size();
    double load = (System.nanoTime() - start) / 1e9;
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    System.gc();
    start = System.nanoTime();
    long events = 0;
    try (Reader text = Files.newBufferedReader(file)) {
      for (Event unused : new Yaml(options).parse(text)) {
        events++;
      }
    }
    double parse = (System.nanoTime() - start) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "%-12s %6.1f MB %8d constraints %6.1f s to load, %.2f times SnakeYAML's %.1f s for %d events%n",
        file.getFileName(),
        Files.size(file) / 1e6,
        constraints,
        load,
        load / parse,
        parse,
        events);
  }

  private static Duration cpu() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
