package dev.tandem.page;

import dev.tandem.figure.Chart;
import dev.tandem.figure.Labels;
import dev.tandem.statistics.SettingRuns;
import dev.tandem.statistics.StudyRuns;
import dev.tandem.statistics.Table;
import dev.tandem.store.Dimension;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The first columns of a study's tables, which say whose row it is. A lone mode is left out. */
record SettingColumns(StudyRuns runs, Labels labels) {
  private Stream<Dimension> shown(boolean algorithm) {
    return Arrays.stream(Dimension.values())
        .filter(dimension -> dimension != Dimension.MODE || runs.study().modes().size() > 1)
        .filter(dimension -> dimension != Dimension.ALGORITHM || algorithm);
  }

  Table table(List<String> more) {
    return table(true, more);
  }

  Table table(boolean algorithm, List<String> more) {
    return new Table(
        Stream.concat(shown(algorithm).map(Dimension::toString), more.stream()).toList(),
        new ArrayList<>());
  }

  List<String> of(SettingRuns group) {
    return of(true, group);
  }

  List<String> of(boolean algorithm, SettingRuns group) {
    return shown(algorithm).map(dimension -> labels.of(dimension.of(group.setting()))).toList();
  }

  /** A number, with a mark if it rests on a run that a limit stopped. */
  static Table.Numeral marked(Object number, boolean cut) {
    String text = Table.show(number);
    return new Table.Numeral(
        cut && !text.equals(Table.show(Double.NaN)) ? text + " " + Chart.CUT : text);
  }
}
