package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static dev.tandem.format.Samples.xcsp;
import static dev.tandem.format.Samples.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.network.NetworkFile;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ways in which pyDCOP's files give owners, and several files as one problem. */
class OwnersAndFilesTest {
  private static final String BASE = yaml("f: &f {function: x + y}");

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Problem joined(String second) throws IOException {
    return ProblemFiles.read(List.of(file("one.yaml", BASE), file("two.yaml", second)));
  }

  private static String owners(Problem problem) {
    return problem.variables().stream().map(Variable::owner).collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          hosting_costs: {default: 9, A: {computations: {x: 0, y: 0.0, f: 0, c: 2}}}    @ A A c @
          hosting_costs: {A: {computations: {x: 0}}, B: {computations: {x: 0, y: 0}}}   @ x B c @ x costs 0 on both A and B
          hosting_costs: {A: {computations: {x: 0, y: 3}}, B: {computations: {x: 0}}}   @ x y c @
          hosting_costs: {A: {computations: {xx: 0}}}                                   @ x y c @ Did you mean x?
          hosting_costs: {A: {x: 0}}                                                    @ x y c @ 'x' in the hosting costs of A is ignored
          hosting_costs: {default: 9, A: {default: 0}}                                  @ x y c @ gives A no variables
          distribution: {A: [x, y, f], B: c}                                            @ A A B @
          distribution: {A: [x, y]}                                                     @ A A c @ leaves out c
          distribution: {A: [x, y, c]}; distribution_hints: {must_host: {B: [x]}}       @ A A A @ must_host gives x to B, which is ignored
          distribution_hints: {must_host: {B: x}}; hosting_costs: {A: {computations: {x: 0}}} @ B y c @ B already owns it
          distribution_hints: {must_host: {ana: x}}; agents: [anna]                     @ ana y c @ Did you mean anna?
          distribution_hints: {must_hots: {A: x}}                                       @ x y c @ Did you mean must_host?
          distribution_hints: {host_with: {x: [f]}}                                     @ x y c @
          distribution_hints: {host_with: {x: [y]}}                                     @ x y c @ host_with is not followed
          """)
  void readsOwners(String sections, String owners, String note) {
    Problem problem = read("p.yaml", BASE + sections.replace("; ", "\n"));
    assertThat(owners(problem)).isEqualTo(owners);
    assertThat(problem.notes()).hasSize(note == null ? 0 : 1).allMatch(n -> n.contains(note));
  }

  @Test
  void refusesOwnersOfWhatIsNotThereOrIsTaken() {
    assertRefused("p.yaml", BASE + "distribution_hints: {must_host: {A: [yy]}}")
        .hasMessageContaining("p.yaml:6: must_host names yy", "Did you mean y?");
    assertRefused("p.yaml", BASE + "distribution: {A: [x], B: [x]}")
        .hasMessageContaining("gives x to both A and B");
  }

  @Test
  void aDistributionFileGivesOwnersInAnyFormat() throws IOException {
    Path owners =
        file("d.yaml", "cost: 3\ninputs: {graph: g}\ndistribution: {p: [X], q: [Y, Z], r: []}");
    Problem problem = ProblemFiles.distribute(read("p.xml", xcsp("")), owners);
    assertThat(owners(problem)).isEqualTo("p q q");
    assertThat(problem.notes()).isEmpty();
    Problem partly =
        ProblemFiles.distribute(
            read("p.yaml", BASE), file("e.yaml", "distribution: {A: [x]}\nB: [y]"));
    assertThat(cost(partly, 1, 2, "R")).isEqualTo("3");
    assertThat(partly.notes().toString())
        .contains("e.yaml:2: 'B' is ignored", "leaves out y and 1");
    assertThatThrownBy(() -> ProblemFiles.distribute(problem, file("f.yaml", "p: [X]")))
        .hasMessageContaining("f.yaml: not a distribution");
  }

  @Test
  void aLaterFileAddsSectionsAndMayUseAnchors() throws IOException {
    Problem problem = joined("agents: [A]\nhosting_costs: {A: {computations: {x: 0, y: 0}}}");
    assertThat(owners(problem)).isEqualTo("A A c");
    assertThat(problem.name()).isEqualTo("one");
    assertThat(problem.notes()).isEmpty();
    assertThat(cost(joined("  g: *f\n"), 1, 2, "R")).isEqualTo("6");
  }

  @Test
  void aSourceIsFoundFromTheFirstFile() throws IOException {
    file("costs.py", "def twice(v):\n    return 2 * v\n");
    Files.createDirectory(folder.resolve("more"));
    Path more = file("more/two.yaml", "  g: {source: costs.py, function: source.twice(y)}");
    Problem problem = ProblemFiles.read(List.of(file("one.yaml", BASE), more));
    assertThat(cost(problem, 1, 2, "R")).isEqualTo("7");
  }

  @Test
  void aSectionInTwoFilesIsJoinedWithANote() throws IOException {
    Problem problem = joined("objective: min\nconstraints: {g: {function: 10 * x}}");
    assertThat(cost(problem, 1, 2, "R")).isEqualTo("13");
    assertThat(problem.notes())
        .singleElement()
        .asString()
        .contains("two.yaml:2: constraints is also in", "pyDCOP would keep only the last");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          objective: max                   @ two.yaml:1: objective is 'max' here, but 'min' at
          constraints: {f: {function: x}}  @ two.yaml:1: 'f' is already among the constraints
          constraints: {g: {function: z1}} @ two.yaml:1: constraint g
          <instance/>                      @ two.yaml: only pyDCOP's YAML files can be joined
          """)
  void anErrorNamesTheFileThatHoldsIt(String second, String message) {
    assertThatThrownBy(() -> joined(second))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNetworkMayNameTheOnlyVariableOfAnOwner() throws IOException {
    Problem problem =
        read(
            "p.yaml",
            BASE + "hosting_costs: {A: {computations: {x: 0}}, B: {computations: {y: 0}}}");
    Path twice =
        file(
            "n.yaml",
            "links:\n- {from: x, to: y, delay: constant:5ms}\n- {from: A, to: B, delay: none}");
    assertThatThrownBy(() -> NetworkFile.read(twice, problem))
        .hasMessageContaining("line 2 already has the rule from 'A' to 'B'");
  }

  @Test
  void anEmptyDefaultInANetworkIsRefused() throws IOException {
    Path network = file("n.yaml", "default:\nlinks: [{from: x, to: y, delay: constant:5ms}]");
    assertThatThrownBy(() -> NetworkFile.read(network, read("p.yaml", BASE)))
        .hasMessageContaining("n.yaml:1: default is empty");
  }
}
