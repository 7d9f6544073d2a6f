package dev.tandem.experiment;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.store.Study;
import java.time.Duration;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What a command would do.
 *
 * @param runs all of the plan or its shard, in order of their numbers
 * @param time a rough estimate for those that are not stored, and the report
 * @param atLeast whether a trial took too long to wait for, so that the time is a lower bound
 */
@API(status = INTERNAL)
public record DryRun(List<Line> runs, Duration time, boolean atLeast) {
  /** One run, and whether the folder has it already. */
  public record Line(int number, Study.Setting setting, long seed, boolean stored) {}
}
