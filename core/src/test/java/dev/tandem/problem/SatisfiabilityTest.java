package dev.tandem.problem;

import static dev.tandem.problem.CostFunction.FORBIDDEN;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SatisfiabilityTest {
  /** Every table of four tuples, each of which is unlisted, free or forbidden. */
  @Test
  void tablesAgreeWithTheirCells() {
    int[] sizes = {2, 2};
    for (long unlisted : new long[] {0, FORBIDDEN}) {
      for (int code = 0; code < 81; code++) {
        int[] kinds = {code % 3, code / 3 % 3, code / 9 % 3, code / 27};
        long[] byKind = {unlisted, 0, FORBIDDEN};
        long[] cells = Arrays.stream(kinds).mapToLong(kind -> byKind[kind]).toArray();
        int[] listed = IntStream.range(0, 4).filter(cell -> kinds[cell] > 0).toArray();
        CostFunction sparse =
            new SparseTable(
                sizes,
                0,
                Arrays.stream(listed).flatMap(cell -> IntStream.of(cell / 2, cell % 2)).toArray(),
                Arrays.stream(listed).mapToLong(cell -> cells[cell]).toArray(),
                unlisted);
        boolean none = Arrays.stream(cells).allMatch(cost -> cost == FORBIDDEN);

        assertThat(Tuples.costs(sparse)).isEqualTo(cells);
        assertThat(new Satisfiability().forbidsAll(sparse)).isEqualTo(none);
        assertThat(new Satisfiability().forbidsAll(new DenseTable(sizes, 0, cells)))
            .isEqualTo(none);
      }
    }
  }
}
