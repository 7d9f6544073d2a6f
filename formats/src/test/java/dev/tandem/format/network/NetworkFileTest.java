package dev.tandem.format.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.delay.Bandwidth;
import dev.tandem.delay.Delay;
import dev.tandem.delay.Impairments;
import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.Loss;
import dev.tandem.delay.Network;
import dev.tandem.delay.OnLoss;
import dev.tandem.delay.ScheduledChange;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkFileTest {
  private static final Problem PROBLEM = new Recipe(Family.UNIFORM, 20).generate(1);

  @TempDir Path folder;

  private Network read(String text) throws IOException {
    return NetworkFile.read(Files.writeString(folder.resolve("net.yaml"), text), PROBLEM);
  }

  @ParameterizedTest
  @CsvSource({
    "v0, v1, 2",
    "v0, v5, 3",
    "v5, v0, 3",
    "v5, v6, 1",
    "v1, v5, 4",
    "v5, v1, 3",
    "v2, v7, 5",
    "v0, v6, 6",
    "v2, v6, 5",
    "v0, v19, 1",
    "v19, v18, 1"
  })
  void theMostSpecificRuleHolds(String from, String to, int millis) throws IOException {
    Network network =
        read(
            """
            default: constant:1ms
            groups:
              west: [v0..v4]
              east: [v5, v6, v7]
            links:
              - {from: v1, to: v5, delay: constant:4ms}
              - {from: v2, to: east, delay: constant:5ms}
              - {from: west, to: v6, delay: constant:6ms}
              - {within: west, delay: constant:2ms}
              - {between: [west, east], delay: constant:3ms}
            """);
    assertThat(network.between(from, to)).hasToString("constant:" + millis + "ms");
    assertThat(network.delays()).hasSize(6);
  }

  @Test
  void readsSamplesAsToolsWriteThem() throws IOException {
    Files.writeString(
        folder.resolve("ping.csv"), "\uFEFFdelay\r\n1.5\r\n\r\n2e+01 # slow\r\n300 us\r\n");
    assertThat(read("default: {samples: ping.csv, unit: ms}").between("v0", "v1"))
        .isEqualTo(new Delay.Empirical(List.of(1_500_000L, 20_000_000L, 300_000L), true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1ms/2|s.txt:2: some samples have a unit",
        "1ms/-2ms|s.txt:2: '-2ms' is not a sample",
        "1,5|s.txt:1: '1,5' is not a sample",
        "1ms/timeout|s.txt:2: 'timeout' is not an amount of time",
        "# nothing|s.txt: no samples"
      })
  void refusesBadSamples(String lines, String message) throws IOException {
    Files.writeString(folder.resolve("s.txt"), lines.replace('/', '\n'));
    assertThatThrownBy(() -> read("default: {samples: s.txt}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "format: 2|:1: this version of Tandem reads network files of format 1",
        "format: 1|:1: no delays here",
        "default: fast|:1: unknown delay 'fast'",
        "default: none/link: []|:2: unknown key 'link'. Did you mean links?",
        "default: none/groups: {a: [v1, w2]}|:2: 'w2' is not an agent",
        "default: none/groups: {a: [v18..v999999999]}|:2: 'v20' is not an agent",
        "default: none/groups: {a: [v1], b: [v1]}|:2: 'v1' is already in group 'a'",
        "default: none/groups: {v1: [v2]}|:2: 'v1' is an agent",
        "groups: {east: [v1]}/links: [{from: eest, to: v2, delay: none}]|Did you mean east?",
        "links: [{from: v1, delay: none}]|:1: a link needs 'from' and 'to'",
        "links: [{within: v1, delay: none}]|:1: 'v1' is one agent",
        "links:/- {between: [v1, v2], delay: none}/- {from: v2, to: v1, delay: none}|:3: line 2",
        "default: constant:5/links: [{from: v1, to: v2, delay: constant:5ms}]|do not mix",
        "default: {samples: absent.txt}|absent.txt: no such file",
        "default: {samples: [1ms, 2]}|:1: some samples have a unit",
        "default: {samples: [1ms], order: sorted}|:1: the order must be",
        "loss: 5%|:1: loss belongs under 'default'",
        "default:/  loss: 5|:2: '5' is not a loss",
        "default: {los: 5%}|Did you mean loss?",
        "links: [{from: v1, to: v2}]|:1: this link has no 'delay'",
        "links: [{from: v1, to: v2, delay: none, loss: }]|:1: loss is empty",
        "schedules: [{start: 2s, end: 1s, cut: true}]|not after its start",
        "schedules: [{start: 2, end: 1s, cut: true}]|a unit, or neither",
        "schedules: [{start: 2s}]|changes nothing",
        "schedules: [{cut: true}]|needs a 'start' or an 'end'",
        "schedules: [{end: 2s, cut: true, loss: 5%}]|carries nothing",
        "groups: {a: [v1, v2]}/schedules:/- {between: [a, v5], end: 2s, cut: true}/- {from: v5, to:"
            + " v2, start: 1s, loss: 5%}|:4: this schedule overlaps that of line 3",
        "schedules:/- {end: 2s, cut: true}/- {from: v5, to: v2, start: 1s, loss: 5%}|:3: this"
            + " schedule overlaps",
        "default: none/nodes: [a, a]|:2: nodes needs at least one name, and no name twice",
        "default: none/nodes: [a, v1]|:2: 'v1' is an agent"
      })
  void namesTheLineOfAMistake(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void eachSettingComesFromTheMostSpecificRuleThatGivesIt() throws IOException {
    Network network =
        read("""
        default: {delay: constant:1ms, loss: 1%, bandwidth: 9Mbit}
        groups: {west: [v0..v4]}
        links:
          - {within: west, delay: normal:20ms,5ms, loss: 5%,burst=4}
          - {from: v1, to: v2, bandwidth: 1Mbit, on-loss: resend:1s}
        """)
            .with(LinkConditions.NONE.withLoss(Loss.parse("2%")));

    assertThat(network.between("v1", "v2")).hasToString("normal:20ms,5ms");
    assertThat(network.impairments().between("v1", "v2"))
        .isEqualTo(
            LinkConditions.NONE
                .withLoss(new Loss(0.05, 4))
                .withBandwidth(new Bandwidth(1_000_000))
                .withOnLoss(OnLoss.parse("resend:1s")));
    assertThat(network.impairments().between("v1", "v9"))
        .isEqualTo(
            LinkConditions.NONE
                .withLoss(new Loss(0.02, 0))
                .withBandwidth(new Bandwidth(9_000_000)));
  }

  @Test
  void aScheduleHoldsOneWayOrBoth() throws IOException {
    Impairments impairments =
        read("""
        groups: {west: [v0..v4], east: [v5..v9]}
        schedules:
          - {between: [west, east], start: 1s, end: 2s, cut: true}
          - {from: v0, to: east, start: 2s, loss: 9%}
          - {from: east, to: v0, start: 3s, bandwidth: 1kbit}
        """)
            .impairments();

    assertThat(impairments.scheduleOf().apply("v0", "v5"))
        .containsExactly(
            new ScheduledChange(
                1_000_000_000, 2_000_000_000, true, LinkConditions.NONE.withLoss(Loss.TOTAL)),
            new ScheduledChange(
                2_000_000_000,
                ScheduledChange.NEVER,
                true,
                LinkConditions.NONE.withLoss(new Loss(0.09, 0))));
    assertThat(impairments.scheduleOf().apply("v5", "v1")).hasSize(1);
    assertThat(impairments.scheduleOf().apply("v0", "v1")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,a,b,c/a,1,20,31/b,22,2,40/c,31,40,0/",
        "Round trips//;a;b;c;/c;;40,0;-/b;22;2ms;40/a;1;20;31/;;;",
        "# measured/\"\"\ta\tb\tc/a\t1\t2e1\t31/b\t22\t2\t40/c"
      })
  void agentsTakeTurnsOverAMatrixAndWaitHalfItsRoundTrips(String csv) throws IOException {
    Files.writeString(folder.resolve("m.csv"), csv.replace("/", "\r\n"));
    Network network =
        read("{regions: m.csv, groups: {c: [v19]}, links: [{from: b, to: c, loss: 1%}]}");

    assertThat(
            Stream.of("v0 v1", "v1 v0", "v0 v3", "v2 v0", "v1 v19", "v2 v19")
                .map(
                    pair -> network.between(pair.split(" ", -1)[0], pair.split(" ", -1)[1]).size()))
        .containsExactly(10e6, 11e6, 0.5e6, 15.5e6, 20e6, 0.0);
    assertThat(network.impairments().between("v1", "v19").loss()).contains(new Loss(0.01, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "from,a,b/a,1,2|m.csv: region 'b' has a column but no row",
        "from,a,b/a,1/b,,1|m.csv:2: no time between 'a' and 'b'",
        "from,a,b/a,1,-2/b,2,1|m.csv:2: '-2', under 'b', is not a round-trip time",
        "from,a,b/a,1,2,3/b,2,1|m.csv:2: 3 times for 2 regions",
        "from,a,b/a,1,2/a,2,1|m.csv:3: region 'a' has two rows",
        "from,a,a/a,1,2|m.csv:1: the first row must name each region once",
        "1,2/2,1/3,4|m.csv:1: a matrix with no names must be square",
        ",24,30/24,,8/30,8,|may be times or the regions' names",
        "from;a;b;c/a;0;38;1.150/b;38;0;90/c;;;|'1.150' may have a thousands point",
        "from,a,b/a,0,\"1,150\"/b,,0|thousands comma",
        "from,a,b/a,0,1,150/b,,0|m.csv:2: 3 times for 2 regions",
        "from,to,min,avg/a,b,1,2|one row for each pair",
        "from,to,rtt/a,b,1/a,b,2|m.csv:3: a table with one row for each pair",
        "nothing|m.csv: no regions"
      })
  void refusesABadMatrix(String lines, String message) throws IOException {
    Files.writeString(folder.resolve("m.csv"), lines.replace('/', '\n'));

    assertThatThrownBy(() -> read("regions: m.csv"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,30,2400/30,0,8/2400,8,0|no names",
        "0/30,0/2400,8,0|no names",
        ",0,1,2/0,0,30,2400/1,30,0,8/2,2400,8,0|",
        "to,a,b,c/a,0,0,0/b,30,0,0/c,2400,8,0|not measured",
        "RTT [sec],a,b,c/a,0,0.03,2.4/b,,0,0.008/c|read as s",
        "Round trips in microseconds//,a,b,c/a,0,30000,2400000/b,,0,8000/c|read as us",
        ",a (s),b (s),c (ms)/a,0,0.03,2400/b,,0,8/c|read as s",
        "to,a,b,c/unit,s,s,s/a,0,0.03,2.4/b,,0,0.008/c|read as s",
        "to,a,b,c/a,0,30 ms,2.4 s/b,,0,8000us/c|",
        "to,a,b,c/a,0,30,2.4 s/b,,0,8/c|mentions s",
        "to;a;b;c/a;0;30,0;2.400/b;;0;8/c|read as 2400",
        "to,a,b,c/a,0,30.0,\"2,400\"/b,,0,8/c|read as 2400",
        "to;a;b;c/a;0;30;2 400,00/b;NaN;0;8/c|",
        ",,to,city,a,b,,c/,,a,Oslo,0,30,,2400/,,b,Lima,,0,,8/,,c,Pune|'city'",
        "src,dst,rtt_s/a,b,0.03/c,a,2.4/b,c,0.008|read as s",
        "a,b,30/a,c,2400/c,b,8|"
      })
  void readsAMatrixAsPeopleSaveIt(String lines, String note) throws IOException {
    Files.writeString(folder.resolve("m.csv"), lines.replace('/', '\n'));
    Network network = read("regions: m.csv");

    List<List<Double>> expected =
        List.of(List.of(0.0, 15e6, 1200e6), List.of(15e6, 0.0, 4e6), List.of(1200e6, 4e6, 0.0));
    for (int cell = 0; cell < 9; cell++) {
      assertThat(network.between("v" + cell / 3, "v" + (3 + cell % 3)).size())
          .isEqualTo(expected.get(cell / 3).get(cell % 3));
    }
    assertThat(network.notes()).hasSize(note == null ? 0 : 1).allMatch(said -> said.contains(note));
  }

  @Test
  void aHeadingOfSamplesNamesTheirUnit() throws IOException {
    Files.writeString(folder.resolve("s.txt"), "delay (s)\n2\n");

    assertThat(read("default: {samples: s.txt}").between("v0", "v1").size()).isEqualTo(2e9);
    assertThatThrownBy(() -> read("default: {samples: s.txt, unit: ms}"))
        .hasMessageContaining("its heading says s");
  }
}
