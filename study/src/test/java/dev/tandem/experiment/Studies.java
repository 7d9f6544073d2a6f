package dev.tandem.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.statistics.StudyRuns;
import dev.tandem.store.StudyManifest;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** Runs plans, and reads their CSV files as a user's tool would. */
public final class Studies {
  /** Every place that takes a user's name has one that HTML, SVG or a spreadsheet would obey. */
  public static final String MARKUP_PLAN =
      """
      title: </title><script>document.title = 'ran'</script>
      seeds: 3
      problems:
        - {name: '=cmd|"/c calc"!A1, <img src=x onerror=alert(1)>', generate: uniform, agents: 12}
        - {name: "]]></svg>&amp; \\x01 $1 {x} 日本", generate: coloring, agents: 12, density: 0.5}
      algorithms:
        - {name: '</text><script>x</script>', algorithm: lamdls2}
        - {name: '@SUM(1+1)', algorithm: dsa, rounds: 20}
      delays:
        - {name: '-2+3 <b>', delay: uniform:100}
        - {name: '+1 </style>', delay: uniform:1000}
      """;

  private Studies() {}

  public static Experiment read(Path folder, String plan) throws IOException {
    return Experiment.read(Files.writeString(folder.resolve("p.yaml"), plan), Optional.empty());
  }

  /** Returns the experiment's folder. */
  public static Path run(Path folder, String plan) throws IOException {
    Path out = folder.resolve("out");
    assertThat(read(folder, plan).run(out, new Experiment.Options(2, false, tally -> {})))
        .isPresent();
    return out;
  }

  /** Returns how many runs it made. */
  public static int grow(Path folder, String plan, Path out) throws IOException {
    return count(read(folder, plan), out);
  }

  /** Runs an experiment, and returns how many runs it made. */
  public static int count(Experiment experiment, Path out) {
    AtomicInteger made = new AtomicInteger();
    assertThat(
            experiment.run(
                out,
                new Experiment.Options(
                    2,
                    false,
                    progress -> progress.left().ifPresent(left -> made.incrementAndGet()))))
        .isPresent();
    return made.get();
  }

  /** The rows of runs.csv, without the real time of set-up and any other given columns. */
  public static List<Map<String, String>> table(Path out, String... without) throws IOException {
    List<Map<String, String>> rows =
        rows(out.resolve("runs.csv")).stream().map(CSVRecord::toMap).toList();
    for (Map<String, String> row : rows) {
      row.remove("setup_ms");
      row.keySet().removeAll(Set.of(without));
    }
    return rows;
  }

  public static List<String> column(Path file, String name) throws IOException {
    return rows(file).stream().map(row -> row.get(name)).toList();
  }

  /** The runs of a plan, read back with no report drawn. */
  public static StudyRuns runs(Path folder, String plan) throws IOException {
    Path out = folder.resolve("out");
    Experiment experiment = read(folder, plan);
    experiment.run(
        out,
        new Experiment.Options(
            2,
            false,
            progress -> {
              if (progress.done() == progress.total()) {
                experiment.stop();
              }
            }));
    return StudyRuns.read(out, StudyManifest.read(out));
  }

  public static List<CSVRecord> rows(Path file) throws IOException {
    try (Reader in = Files.newBufferedReader(file)) {
      return CSVFormat.RFC4180.builder().setHeader().get().parse(in).getRecords();
    }
  }

  /** The rows that have each given column and value. */
  public static List<CSVRecord> rows(Path file, String... columnsAndValues) throws IOException {
    List<CSVRecord> rows = rows(file);
    for (int i = 0; i < columnsAndValues.length; i += 2) {
      String column = columnsAndValues[i];
      String value = columnsAndValues[i + 1];
      rows = rows.stream().filter(row -> row.get(column).equals(value)).toList();
    }
    return rows;
  }

  public static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
