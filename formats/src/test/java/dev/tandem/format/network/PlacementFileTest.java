package dev.tandem.format.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.delay.Network;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.placement.NodeName;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementFileTest {
  private static final Problem PROBLEM = new Recipe(Family.UNIFORM, 8).generate(1);

  @TempDir Path folder;

  private static String agent(int id) {
    return PROBLEM.variables().get(id).owner();
  }

  /** In the text, {@code @3} stands for the name of agent 3. */
  private Path write(String name, String text) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        Pattern.compile("@(\\d)")
            .matcher(text)
            .replaceAll(id -> agent(Integer.parseInt(id.group(1)))));
  }

  private Map<String, NodeName> read(String text) throws IOException {
    Network network =
        NetworkFile.read(
            write("net.yaml", "default: constant:1ms\ngroups: {coast: [@6, @7]}"), PROBLEM);
    return PlacementFile.read(write("placement.yaml", text), PROBLEM, network);
  }

  @Test
  void nodesGoByIndexAddressOrLabelAndAgentsByNameRangeOrGroup() throws IOException {
    assertThat(
            read("format: 1\n0: @0\n10.0.0.1:7000: [@1..@2]\n'[::1]:7': [@3]\neu-1: [coast, @7]"))
        .containsOnly(
            Map.entry(agent(0), new NodeName.ByIndex(0)),
            Map.entry(agent(1), new NodeName.ByAddress("10.0.0.1:7000")),
            Map.entry(agent(2), new NodeName.ByAddress("10.0.0.1:7000")),
            Map.entry(agent(3), new NodeName.ByAddress("[::1]:7")),
            Map.entry(agent(6), new NodeName.ByLabel("eu-1")),
            Map.entry(agent(7), new NodeName.ByLabel("eu-1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    {east: [coast], west: [@7]} | is already pinned to the label east
    east: [cost]                | 'cost' is not a group (coast) or an agent
    -1: [@0]                    | '-1' names no node
    99999999999: [@0]           | names no node
    host:port: [@0]             | names no node
    east: []                    | should have a list of agents
    east: {agents: [a]}         | should have a list of agents
    format: 2                   | placement files of format 1, not 2
    format: 1                   | no agent is placed here
    """)
  void aMistakeIsNamedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("placement.yaml:1: ")
        .hasMessageContaining(message);
  }
}
