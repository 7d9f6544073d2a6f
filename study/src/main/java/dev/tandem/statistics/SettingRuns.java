package dev.tandem.statistics;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.store.Dimension;
import dev.tandem.store.StoredRun;
import dev.tandem.store.Study;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apiguardian.api.API;

/**
 * The runs of one setting that are on the disk.
 *
 * @param runs by seed, in the plan's order
 * @param best for the instance that a seed draws
 */
@API(status = INTERNAL)
public record SettingRuns(
    Study.Setting setting, Map<Long, StoredRun> runs, LongFunction<BestResult> best) {
  /** The names of its problem, delay and mode, which its rivals share. */
  public List<String> condition() {
    return setting.names().subList(0, Dimension.ALGORITHM.place());
  }

  public List<StoredRun> finished() {
    return runs.values().stream().filter(StoredRun::finished).toList();
  }

  public List<Long> finishedSeeds() {
    return runs.keySet().stream().filter(this::hasFinished).toList();
  }

  public boolean hasFinished(long seed) {
    StoredRun run = runs.get(seed);
    return run != null && run.finished();
  }

  /** The run must be there. */
  public StoredRun run(long seed) {
    return Objects.requireNonNull(runs.get(seed));
  }

  public long count(Predicate<StoredRun> which) {
    return runs.values().stream().filter(which).count();
  }

  public static long count(List<SettingRuns> groups, Predicate<StoredRun> which) {
    return groups.stream().mapToLong(group -> group.count(which)).sum();
  }

  public boolean anyCut() {
    return runs.values().stream().anyMatch(StoredRun::cut);
  }

  /** Whether simulated time never passed, as it does not in milliseconds with no delay. */
  public boolean tookNoTime() {
    List<StoredRun> finished = finished();
    return !finished.isEmpty() && finished.stream().allMatch(run -> run.number("end_time") == 0);
  }

  /** NaN unless the run finished and has the measure. */
  public double value(long seed, Measure measure) {
    if (!hasFinished(seed)) {
      return Double.NaN;
    }
    StoredRun run = run(seed);
    return measure.isRelative()
        ? best.apply(seed).distance(measure, run.number("cost"), run.number("violations"))
        : measure.of(run);
  }

  double[] values(List<Long> seeds, Measure measure) {
    return seeds.stream().mapToDouble(seed -> value(seed, measure)).toArray();
  }

  /** NaN if a finished run lacks the measure: a mean of those that got there would flatter. */
  public Mean mean(Measure measure) {
    return Mean.of(values(finishedSeeds(), measure));
  }

  /** NaN as for {@link #mean}. A few slow runs can make a mean time several times this. */
  public double median(Measure measure) {
    double[] values = values(finishedSeeds(), measure);
    return Arrays.stream(values).anyMatch(Double::isNaN)
        ? Double.NaN
        : new Median().evaluate(values);
  }

  /** The seeds with which both finished. */
  List<Long> seedsSharedWith(SettingRuns other) {
    return finishedSeeds().stream().filter(other::hasFinished).toList();
  }

  /** Ours and theirs, for each seed with which both finished. */
  public double[][] pairedWith(SettingRuns other, Measure measure) {
    List<Long> seeds = seedsSharedWith(other);
    return new double[][] {values(seeds, measure), other.values(seeds, measure)};
  }

  /** The settings that differ only in their algorithm, together and in order. */
  public static List<List<SettingRuns>> rivals(List<SettingRuns> groups) {
    return List.copyOf(by(groups, SettingRuns::condition).values());
  }

  /** Keeps the order of the groups. */
  public static <K> Map<K, List<SettingRuns>> by(
      List<SettingRuns> groups, Function<SettingRuns, K> key) {
    return groups.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }
}
