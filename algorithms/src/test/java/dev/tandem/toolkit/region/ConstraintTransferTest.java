package dev.tandem.toolkit.region;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.proto.v1.RegionMessage;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ConstraintTransferTest {
  @Test
  void aLargeTableTravelsOnceInSmallPiecesThatMayComeInAnyOrder() {
    DenseTable table =
        new DenseTable(new int[] {700, 700}, 2, new SplittableRandom(1).longs(490_000).toArray());
    List<RegionMessage.Builder> pieces =
        ConstraintTransfer.pack(
            List.of(
                new Constraint("a", new int[] {4, 2}, table),
                new Constraint("b", new int[] {2, 9}, table)));
    assertThat(pieces).hasSize(5);
    ConstraintTransfer parcels = new ConstraintTransfer();
    for (int i : new int[] {3, 0, 4, 2, 1}) {
      assertThat(parcels.complete()).isZero();
      RegionMessage piece = pieces.get(i).setFrom(2).build();
      assertThat(piece.getSerializedSize()).isLessThan(2 << 20);
      parcels.hear(piece);
    }
    assertThat(parcels.complete()).isOne();
    List<Constraint> received = parcels.unpack();
    assertThat(received).extracting(Constraint::function).containsExactly(table, table);
    assertThat(received)
        .extracting(c -> List.of(c.variable(0), c.variable(1)))
        .containsExactly(List.of(4, 2), List.of(2, 9));
  }
}
