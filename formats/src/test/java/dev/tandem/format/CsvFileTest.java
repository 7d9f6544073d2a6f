package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.text.CsvFile;
import dev.tandem.format.text.TextFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFileTest {
  private static CsvFile read(String text) {
    return CsvFile.read(TextFile.of("t.csv", text.getBytes(UTF_8)));
  }

  /** A bar stands for the delimiter, and a slash for a line's end. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a|12",
        "a.yaml|12.5/b.yaml|7",
        "problem|cost/my_graph-1.col|-3",
        "from|east|west/east|0.4|62/west|62|0.4",
        "from|east|west/east|0,4|62,5/west|62,5|0,4",
        "|a|b|c/a||1,5|2,5/b|||3,5/c|||",
        "|a|b/a|0,4|1,5/b|1,5|0,4",
        "from|a|b|c/a|0|1,5|2,5/b|1,5|0/c|2,5",
        "Round trips/from|us east|us west/us east|1|2/us west|2|1",
        "Round trips/from|a|b/a|0,4|1,5/b|1,5|0,4",
        "from|Paris, FR|Bonn, DE/Paris, FR|0,4|9,1/Bonn, DE|9,1|0,4",
        "problem|cost/g {n=5, d=3, k=2}|1/g {n=6, d=3, k=2}|2",
        "problem|cost|note/a|1|proved, twice/b|2|",
        "problem|cost/Ann's|1/b|2",
        "g {n=5, d=3}|1/g {n=6, d=3}|2",
        "problem|cost/a|1/b|2/Source: a paper",
        "Best costs/problem|cost/my graph|1/Source: a paper",
        "Round trips||/||/from|a|b/a|0,4|1,5/b|1,5|0,4/||",
        "from|a|b/a|-|1,5 ms/b|1,5 ms|-",
        "problem|cost|seed|colors/a|1/b|2|3/c|4|5|6"
      })
  void theDelimiterIsFound(String table) {
    List<List<String>> cells =
        table.replace('/', '\n').lines().map(line -> List.of(line.split("\\|", -1))).toList();
    for (char delimiter : (table.contains(",") ? ";\t" : ",;\t").toCharArray()) {
      for (String end : List.of("", "\n")) {
        String text = "# a, b; c\n" + table.replace('/', '\n').replace('|', delimiter) + end;
        assertThat(read(text).rows()).as(text).map(CsvFile.Row::cells).isEqualTo(cells);
      }
    }
  }

  @Test
  void rowsKeepTheirLines() {
    assertThat(read("sep=;\n\n# c\na; \"b;c\"\n").rows())
        .containsExactly(new CsvFile.Row(4, List.of("a", "b;c")));
    assertThat(read("").rows()).isEmpty();
    assertThat(read("a b").rows()).containsExactly(new CsvFile.Row(1, List.of("a b")));
    assertThat(read("\"a\",\"b; c\"\n\"d\",\"1;2\"").rows().get(1).cells())
        .containsExactly("d", "1;2");
  }

  @Test
  void theHeadingAloneDecides() {
    assertThat(read("problem;cost\n\"g {n=5, d=3}\";1\n").delimiter()).isEqualTo(';');
  }

  @Test
  void aQuoteMustEnd() {
    assertThatThrownBy(() -> read("a,1\n\"b,2\nc,3\n")).hasMessageContaining("does not end");
  }
}
