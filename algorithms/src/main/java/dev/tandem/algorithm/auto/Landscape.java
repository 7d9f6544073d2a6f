package dev.tandem.algorithm.auto;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An agent's tables and sums over its options, indexed for a search. All replicas share it. */
final class Landscape {
  /**
   * A table.
   *
   * @param slots the neighbours that it depends on
   * @param last whether this agent's turn comes after theirs
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Table(RowSource rows, int[] slots, boolean last, boolean owned) {}

  /**
   * A sum.
   *
   * @param terms this agent's, by option
   * @param perMiss the depth of a violation for each unit by which the total is off
   * @param start the neighbours' terms when all take their first option
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Sum(
      BoundedSum range, long[] terms, double perMiss, long start, boolean last, boolean owned) {}

  /** A neighbour's terms in a sum, by option. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Addend(int sum, long[] terms) {}

  final int size;
  final int degree;
  final int costShift;
  final Table[] tables;

  /** Whether some table may be violated. */
  final boolean hasViolations;

  final Sum[] sums;
  final int[][] tablesOfSlot;
  final Addend[][] addendsOfSlot;

  Landscape(Structure structure, Neighborhood around, RowSource.Reading reading, long room) {
    size = around.own.length;
    degree = around.local.degree();
    costShift = reading.costShift();
    tables = tablesOf(structure, around, reading, room);
    hasViolations = Arrays.stream(tables).anyMatch(table -> table.rows().mayBeViolated());
    List<List<Integer>> touching = new ArrayList<>();
    List<List<Addend>> addends = new ArrayList<>();
    for (int slot = 0; slot < degree; slot++) {
      touching.add(new ArrayList<>());
      addends.add(new ArrayList<>());
    }
    for (int table = 0; table < tables.length; table++) {
      for (int slot : tables[table].slots()) {
        touching.get(slot).add(table);
      }
    }
    sums = new Sum[structure.sums().size()];
    Arrays.setAll(sums, index -> sumOf(structure.sums().get(index), index, around, addends));
    tablesOfSlot =
        touching.stream()
            .map(list -> list.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    addendsOfSlot =
        addends.stream().map(list -> list.toArray(Addend[]::new)).toArray(Addend[][]::new);
  }

  private static Table[] tablesOf(
      Structure structure, Neighborhood around, RowSource.Reading reading, long room) {
    List<Table> tables = new ArrayList<>();
    Map<List<Object>, RowSource> shared = new HashMap<>();
    long left = room;
    for (JointTable scope : structure.scopes()) {
      boolean tied = around.isTied(scope);
      if (tied && !scope.isOwned()) {
        continue;
      }
      int[][] options = around.optionsIn(scope);
      List<Object> key =
          List.of(scope.shape(), tied, Arrays.stream(options).map(IntBuffer::wrap).toList());
      RowSource rows = shared.get(key);
      if (rows == null) {
        rows = new RowSource(scope, around.own, options, tied, reading);
        left -= rows.keepWithin(left);
        shared.put(key, rows);
      }
      int[] slots = IntStream.range(0, tied ? 0 : scope.others()).map(scope::slot).toArray();
      tables.add(
          new Table(
              rows, slots, Arrays.stream(slots).allMatch(around::isEarlier), scope.isOwned()));
    }
    return tables.toArray(Table[]::new);
  }

  private static Sum sumOf(
      BoundedSum sum, int index, Neighborhood around, List<List<Addend>> addends) {
    int[] slots = sum.slots();
    long start = 0;
    for (int place = 0; place < slots.length; place++) {
      long[] terms = byOption(sum.terms()[place], around.options[slots[place]]);
      addends.get(slots[place]).add(new Addend(index, terms));
      start += terms[0];
    }
    return new Sum(
        sum,
        byOption(sum.ownTerms(), around.own),
        1 / sum.stride(),
        start,
        Arrays.stream(slots).allMatch(around::isEarlier),
        slots.length == 0 || around.local.neighbor(slots[0]) > around.local.id());
  }

  private static long[] byOption(long[] terms, int[] options) {
    return Arrays.stream(options).mapToLong(value -> terms[value]).toArray();
  }
}
