package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.ComputedFunction;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Sum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rotas, fleets and shops, read where they lie beside the repository. */
@Tag("extra")
@Tag("shared")
class SharedRealTest {
  private static final Path REAL = Path.of("../../shared/real");

  static Stream<String> files() throws IOException {
    return Files.readAllLines(REAL.resolve("EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1)[0]);
  }

  static Stream<String> plainFiles() throws IOException {
    return files().filter(name -> name.contains("-plain"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void convertingKeepsEveryFunction(String name, @TempDir Path folder) {
    Problem problem = ProblemFiles.read(REAL.resolve(name));
    assertThat(problem.notes()).isEmpty();
    ProblemFiles.write(problem, folder.resolve("p.yaml"));
    assertThat(computed(ProblemFiles.read(folder.resolve("p.yaml")))).isEqualTo(computed(problem));
  }

  private static List<?> computed(Problem problem) {
    return problem.constraints().stream()
        .filter(constraint -> constraint.function() instanceof ComputedFunction)
        .map(constraint -> List.of(scope(constraint), constraint.function()))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("plainFiles")
  void aPlainFileHasEverySumOfItsTwin(String name) throws IOException {
    String stem = name.substring(0, name.indexOf("-plain")) + ".";
    String twin = files().filter(other -> other.startsWith(stem)).findFirst().orElseThrow();
    assertThat(loads(ProblemFiles.read(REAL.resolve(name))))
        .containsAll(loads(ProblemFiles.read(REAL.resolve(twin))));
  }

  private static List<Object> loads(Problem problem) {
    return problem.constraints().stream()
        .filter(constraint -> constraint.function() instanceof Sum && constraint.arity() > 1)
        .<Object>map(c -> List.of(scope(c), ((Sum) c.function()).terms()))
        .toList();
  }

  private static List<Integer> scope(Constraint constraint) {
    return IntStream.range(0, constraint.arity()).mapToObj(constraint::variable).toList();
  }
}
