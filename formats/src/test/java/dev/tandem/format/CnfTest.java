package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Cost;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Sum;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CnfTest {
  @Test
  void eachFalseClauseCostsOne() {
    Problem problem =
        read("p.cnf", "c x\np cnf 4 5\n1 -2\nc y\n3 0 -2 -2 0\n1 -1 0\n0\n2 0\n%\n0\n");
    assertThat(cost(problem, 0, 1, 0, 0)).isEqualTo("3");
    assertThat(cost(problem, 0, 0, 0, 1)).isEqualTo("2");
    assertThat(problem.notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p wcnf 2 3 10/10 1 2 0/3 -1 0/4.5 -2 0",
        "p wcnf 2 3 18446744073709551615/18446744073709551615 1 2 0/3 -1 0/4.5 -2 0",
        "c 2022/h 1 2 0/3 -1 0/4.5 -2 0"
      })
  void readsBothWeightedForms(String lines) throws IOException {
    Problem problem = read("p", lines.replace('/', '\n'));
    assertThat(cost(problem, 1, 1)).isEqualTo("7.5");
    assertThat(cost(problem, 0, 0)).isEqualTo("0!");
    GlobalFunctionsTest.assertSurvives(problem);
  }

  @Test
  void withoutATopNoClauseIsHard() {
    assertThat(cost(read("p.wcnf", "p wcnf 1 1\n1000 1 0"), 0)).isEqualTo("1000");
    assertThat(cost(read("p.wcnf", "1000 1 0"), 0)).isEqualTo("1000");
  }

  @ParameterizedTest
  @CsvSource({"7, 7, 0", "h, 0, 1"})
  void aLongClauseIsOneSumAndIsWrittenAsOneTuple(String weight, String cost, long violations)
      throws IOException {
    String literals =
        IntStream.rangeClosed(2, 5000).mapToObj(i -> i + " ").collect(Collectors.joining());
    Problem problem = read("p.wcnf", weight + " -1 2 " + literals + "0");
    assertThat(problem.constraints().get(0).function()).isInstanceOf(Sum.class);
    StringWriter wcsp = new StringWriter();
    Format.WCSP.write(problem, wcsp);
    for (Problem form : List.of(problem, read("p.wcsp", wcsp.toString()))) {
      int[] values = new int[5000];
      assertThat(form.cost(values)).isEqualTo(new Cost(BigDecimal.ZERO, 0));
      values[0] = 1;
      assertThat(form.cost(values)).isEqualTo(new Cost(new BigDecimal(cost), violations));
      values[4999] = 1;
      assertThat(form.cost(values)).isEqualTo(new Cost(BigDecimal.ZERO, 0));
    }
    GlobalFunctionsTest.assertSurvives(problem);
  }

  @Test
  void aWrongCountIsNoted() {
    assertThat(read("p.cnf", "p cnf 1 2\n1 0").notes().toString()).contains("cut short");
    assertThat(read("p.cnf", "p cnf 1 1\n1 0 -1 0").notes().toString()).contains("All are read");
    assertThat(read("p.cnf", "p cnf 1 1\n1").notes().toString()).contains("does not end with 0");
  }

  @ParameterizedTest
  @CsvSource({
    "p cnf 2 1/1 3 0, 2: there is no variable 3",
    "p cnf 2 2/1 2, 2: the file ends",
    "p wcnf 2 1/inf 2 0, 2: expected a weight",
    "h 1 0/4611686018427387905 1 0, write h in its place",
    "p cnf+ 2 1/1 2 < 1, expected <= or >=",
    "p cnf 2 1/a 1 0/1 2 0, QDIMACS",
    "p cnf 2 1/x1 2 0, XOR",
    "p cnf 2 1 5/1 0, follows the counts",
    "h 1 2/3 1 0, 1: the clause does not end with 0",
    "1 2 0/2 -1 0, could be a literal or a weight"
  })
  void refusesWithTheCause(String lines, String cause) {
    assertRefused("p.cnf", lines.replace('/', '\n')).hasMessageContaining(cause);
  }

  @Test
  void aTopOfZeroMakesNothingHard() {
    Problem problem = read("p.wcnf", "p wcnf 1 2 0\n6 1 0\n0 -1 0");
    assertThat(cost(problem, 0)).isEqualTo("6");
    assertThat(cost(problem, 1)).isEqualTo("0");
  }

  @Test
  void aNegativeWeightIsAGainUnlessItCouldBeALiteral() {
    assertThat(cost(read("p", "p wcnf 1 2 9\n-4 1 0\n1 1 0"), 0)).isEqualTo("-3");
    assertThat(cost(read("p", "h -1 0\n-4 1 0"), 0)).isEqualTo("-4");
    assertRefused("p.wcnf", "1 2 0\n-1 2 0").hasMessageContaining("a literal or a weight");
  }

  @Test
  void readsLimitsOnTrueLiterals() {
    Problem hard = read("p", "p wcnf+ 3 3 9\n9 1 -2 3 <= 1\n9 1 2 2 >= 2\n4 3 0");
    assertThat(cost(hard, 0, 1, 1)).isEqualTo("0");
    assertThat(cost(hard, 1, 1, 1)).isEqualTo("0!");
    assertThat(cost(hard, 1, 0, 0)).isEqualTo("4!!");
    assertThat(cost(read("p", "p cnf+ 2 1\n1 2 <= 1"), 1, 1)).isEqualTo("1");
  }
}
