package dev.tandem.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.api.Solver;
import dev.tandem.format.ProblemFiles;
import dev.tandem.format.network.NetworkFile;
import dev.tandem.problem.Problem;
import dev.tandem.run.Accounting;
import dev.tandem.run.Mode;
import dev.tandem.store.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * A row of a release's seeded results: the arguments of {@code tandem solve --mode sim}, and fields
 * of what that stores.
 */
record SeededRun(String arguments, List<String> fields) {
  private static final String SEPARATOR = " | ";
  private static final int CURVE_COLUMNS = 8;
  private static final List<String> FIELDS =
      List.of(
          "status",
          "optimality",
          "cost",
          "violations",
          "bound",
          "time",
          "rounds",
          "messages",
          "bytes",
          "end_messages",
          "end_bytes",
          "methods");

  static List<SeededRun> read(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(line -> List.of(line.split(" \\| ", -1)))
        .map(cells -> new SeededRun(cells.get(0), cells.subList(1, cells.size())))
        .toList();
  }

  /** Fills a file's rows with the results of the Tandem that is on the class path. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]).toAbsolutePath();
    List<String> rows = new ArrayList<>();
    for (SeededRun run : read(file)) {
      rows.add(run.repeat(file.getParent(), Path.of(args[1])).toString());
    }
    Files.write(file, rows);
  }

  /** Goes through {@link Solver}, since the command would also draw a report of each run. */
  SeededRun repeat(Path inputs, Path out) throws IOException {
    RunFolder.store(solver(inputs).solve(), out);
    JsonNode result = new ObjectMapper().readTree(out.resolve("result.json").toFile());
    List<String> found = new ArrayList<>();
    FIELDS.stream().filter(result::has).forEach(name -> found.add(name + "=" + result.get(name)));
    found.add("curve=" + digest(Files.readAllLines(out.resolve("snapshots.csv"))));
    List<String> values = new ArrayList<>();
    result.get("assignment").forEach(value -> values.add(value.asText()));
    found.add("assignment=" + String.join(",", values));
    return new SeededRun(arguments, found.stream().map(text -> text.replace("\"", "")).toList());
  }

  private Solver solver(Path inputs) {
    String[] words = arguments.split(" --", -1);
    Problem problem = ProblemFiles.read(inputs.resolve(words[0]));
    Solver solver = Solver.of(problem).mode(Mode.SIM);
    for (String flag : List.of(words).subList(1, words.length)) {
      String name = flag.split(" ", 2)[0];
      String value = flag.substring(name.length()).strip();
      switch (name) {
        case "algorithm" -> solver.algorithm(value);
        case "param" -> solver.param(value.split("=", 2)[0], value.split("=", 2)[1]);
        case "seed" -> solver.seed(Long.parseLong(value));
        case "rounds" -> solver.rounds(Integer.parseInt(value));
        case "timeout" -> solver.timeout(value);
        case "delay" -> solver.delay(value);
        case "loss" -> solver.loss(value);
        case "on-loss" -> solver.onLoss(value);
        case "bandwidth" -> solver.bandwidth(value);
        case "fifo" -> solver.fifo(true);
        case "network" -> solver.network(NetworkFile.read(inputs.resolve(value), problem));
        case "accounting" -> solver.accounting(Accounting.parse(value));
        default -> throw new IllegalArgumentException("a row cannot have --" + name);
      }
    }
    return solver;
  }

  /** The number of snapshots, and a checksum of the columns that every release has. */
  private static String digest(List<String> csv) {
    CRC32 checksum = new CRC32();
    for (String row : csv) {
      String kept = Stream.of(row.split(",", -1)).limit(CURVE_COLUMNS).collect(joining(","));
      checksum.update((kept + "\n").getBytes(UTF_8));
    }
    return (csv.size() - 1) + ":" + Long.toHexString(checksum.getValue());
  }

  @Override
  public String toString() {
    return arguments + SEPARATOR + String.join(SEPARATOR, fields);
  }
}
