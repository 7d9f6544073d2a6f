package dev.tandem.experiment;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * How far one phase of an experiment has come. The simulated runs are one phase, and the wall-clock
 * runs the next.
 *
 * @param done runs on the disk, those from before a resume included
 * @param failed since this command began
 * @param left at the pace so far; empty until a run has ended
 * @param warmingUp whether the next run has just begun a rehearsal
 */
@API(status = INTERNAL)
public record StudyProgress(
    boolean simulated,
    int done,
    int total,
    int failed,
    Optional<Duration> left,
    boolean warmingUp) {}
