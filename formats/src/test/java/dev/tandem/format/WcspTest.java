package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Problem;
import dev.tandem.problem.SparseTable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WcspTest {
  @Test
  void readsSharedTablesConstantsAndBoundsPastDoubles() {
    Problem problem =
        read(
            "p.wcsp",
            """
            p 3 2 4 9007199254740995
            2 2 1
            -2 0 1 5 2
            0 0 9007199254740993
            1 1 9007199254740995
            2 1 0 77 -1
            0 100 0
            1 2 1 0
            """);
    assertThat(cost(problem, 0, 0, 0)).isEqualTo("18014398509482087");
    assertThat(cost(problem, 0, 1, 0)).isEqualTo("111");
    assertThat(cost(problem, 1, 1, 0)).isEqualTo("101!!");
  }

  @ParameterizedTest
  @CsvSource({
    ">= 2 3, 5, 3, 0",
    ">= 2 3, 2, 3, 3",
    ">= 2 3, 1, 3, 0!",
    "> 2 3, 5, 3, 1",
    "<= 2 3, 7, 3, 2",
    "< 2 3, 7, 3, 3",
    "< 0 0, 3, 3, 0!",
    "= 2 3, 3, 3, 2",
    "= 2 3, 8, 3, 3",
    "= 2 3, 9, 3, 0!",
    "disj 2 4 7, 1, 3, 0",
    "disj 2 4 7, 6, 3, 7",
    "disj 2 4 7, 7, 3, 0",
    "disj 2 4 50, 6, 3, 0!",
    "sdisj 2 4 8 7 10 20, 6, 3, 0!",
    "sdisj 2 4 8 7 10 20, 8, 6, 10",
    "sdisj 2 4 8 7 10 20, 8, 7, 30",
    "sdisj 2 4 8 7 10 20, 0, 8, 0!"
  })
  void readsBinaryKeywords(String function, int x, int y, String cost) {
    assertThat(cost(read("p.wcsp", "p 2 10 1 50\n-10 -10\n2 0 1 -1 " + function), x, y))
        .isEqualTo(cost);
  }

  @ParameterizedTest
  @CsvSource({
    "var 5, 10",
    "dec 5, 15",
    "decbi 5, 15",
    "var 25, 0!",
    "var 50, 0!",
    "hard 50, 0!",
    "hard 5, 10"
  })
  void readsSoftAllDifferent(String measure, String cost) {
    Problem problem = read("p.wcsp", "p 4 4 1 50\n4 4 4 4\n4 0 1 2 3 -1 salldiff " + measure);
    assertThat(cost(problem, 1, 1, 1, 0)).isEqualTo(cost);
    assertThat(cost(problem, 1, 2, 3, 0)).isEqualTo("0");
  }

  @Test
  void readsDecimalCostsExactly() {
    Problem problem = read("p.wcsp", "p 2 2 2 9.5\n2 2\n1 0 0.1 1 1 9.5\n1 1 0.2 1 1 1e-1");
    assertThat(cost(problem, 0, 0)).isEqualTo("0.3");
    assertThat(cost(problem, 1, 1)).isEqualTo("0.1!");
    assertThat(problem.notes()).singleElement().asString().contains("decimal costs");
  }

  @Test
  void aMinusSignPartsTwoNumbers() {
    Problem problem = read("p.wcsp", "p 2 2 1 9\n2 2\n2 0 1-1 salldiff var 4");
    assertThat(cost(problem, 1, 1)).isEqualTo("4");
    assertThat(problem.notes()).singleElement().asString().startsWith("p.wcsp:3: a minus sign");
  }

  @Test
  void aReuseThatDiffersFromItsTableIsNotedOrRefused() {
    String head = "p 5 2 2 50\n2 2 2 2 2\n";
    assertThat(read("p.wcsp", head + "-2 0 1 3 0\n2 1 2 4 -1").notes())
        .singleElement()
        .asString()
        .startsWith("p.wcsp:4: shared table 1 was defined with the default cost 3");
    assertThat(read("p.wcsp", head + "-2 0 1 50 0\n2 1 2 60 -1").notes()).isEmpty();
    assertThat(read("p.wcsp", head + "-1 0 3 2 0 1 1 2\n1 1 4 -1").notes()).isEmpty();
    assertRefused("p.wcsp", head + "-4 0 1 2 3 3 0\n4 1 2 3 4 4 -1")
        .hasMessageContaining("but its reuse states 4");
    assertRefused("p.wcsp", head + "-3 0 0 1 3 0\n3 2 3 3 3 -1")
        .hasMessageContaining("repeated in other places");
  }

  @Test
  void aHighArityTableStaysSparse() {
    String scope = IntStream.range(0, 60).mapToObj(i -> i + " ").collect(Collectors.joining());
    String tuple = "0 ".repeat(60) + "7\n";
    Problem problem =
        read("p.wcsp", "p 60 9 1 50\n" + "9 ".repeat(60) + "60 " + scope + "1 2\n" + tuple + tuple);
    assertThat(problem.constraints().get(0).function()).isInstanceOf(SparseTable.class);
    assertThat(problem.cost(new int[60]).value()).isEqualByComparingTo("7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          2 0 1 0 1 0 2 5       @ the value 2 is outside the domain of variable 1
          2 0 2 0 0             @ there is no variable 2
          2 0 1 0 1 0 0 1,5     @ '1,5' is not a number
          2 0 1 0 1 0 0 -4      @ cannot be negative
          2 0 1 0 2 0 0 1       @ the file ends
          2 0 1 0 -1            @ shared table 1 is used
          2 0 1 -1 sgrammar 1   @ 'sgrammar' is not supported
          1 0 0 0 1 1 0 0       @ follows the 1 cost functions
          """)
  void refusesWithTheLine(String function, String cause) {
    assertRefused("p.wcsp", "p 2 2 1 50\n2 2\n" + function)
        .hasMessageStartingWith("p.wcsp:3: ")
        .hasMessageContaining(cause);
  }
}
