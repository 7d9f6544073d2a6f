package dev.tandem.answer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Domain;
import dev.tandem.problem.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridLayoutTest {
  /** Owners are written "owner: a b; other: c". A variable with no owner is its own. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          car1: car1_9 car1_10; car10: car10_1 car10_9 car10_10; car2: car2_10 | 1,9,10 | car1: 9,10; car10: 1,9,10; car2: 10
          A: A_0 A_1 A_10 A_2; B: B_0 B_1 B_10 B_2 | 0,1,2,10 | A: 0,1,10,2; B: 0,1,10,2
          ana: tue_ana wed_ana; ben: mon_ben tue_ben; cy: wed_cy thu_cy | mon,tue,wed,thu | ana: tue,wed; ben: mon,tue; cy: wed,thu
          mary ann: maryAnnDay1 maryAnnDay2; bo: boDay1 boDay2 | 1,2 | mary ann: 1,2; bo: 1,2
          n1: x[1][1] x[1][2]; n2: x[2][1] x[2][2] | 1,2 | n1: 1,2; n2: 1,2
          v1: v1_d1_h8 v1_d1_h9; v2: v2_d1_h9 v2_d2_h0 | 1 h 8,1 h 9,2 h 0 | v1: 1 h 8,1 h 9; v2: 1 h 9,2 h 0
          אנה: אנה_א אנה_ב; בן: בן_א בן_ב | א,ב | אנה: א,ב; בן: א,ב
          ana_mon ana_tue ben_mon ben_tue cy_mon cy_tue | mon,tue | ana: mon,tue; ben: mon,tue; cy: mon,tue
          j0: j0_0 j0_1; j1: j1_0 j1_1; planner: end | 0,1 | j0: 0,1; j1: 0,1
          a: x1 x2; b: x3 x4 | '#1,#2' | a: #1,#2; b: #1,#2
          a: x1 x2; b: x3 x4 x5 | '' | ''
          item_0 item_1 item_2 item_3 | '' | ''
          """)
  void columnsLineUpByWhatNamesShare(String owners, String columns, String rows) {
    List<Variable> variables = new ArrayList<>();
    for (String part : owners.split("; ", -1)) {
      String[] halves = part.split(": ", -1);
      for (String name : halves[halves.length - 1].split(" ", -1)) {
        String owner = halves.length > 1 ? halves[0] : name;
        variables.add(new Variable(name, Domain.of(0, 1), owner, OptionalInt.empty()));
      }
    }
    assertThat(
            GridLayout.of(variables, true)
                .map(layout -> String.join(",", layout.columns()))
                .orElse(""))
        .isEqualTo(columns);
    assertThat(GridLayout.of(variables, true).map(GridLayoutTest::rows).orElse("")).isEqualTo(rows);
  }

  private static String rows(GridLayout layout) {
    return layout.rows().entrySet().stream()
        .map(
            row ->
                row.getValue().stream()
                    .map(layout::columnOf)
                    .collect(Collectors.joining(",", row.getKey() + ": ", "")))
        .collect(Collectors.joining("; "));
  }
}
