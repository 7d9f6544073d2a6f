package dev.tandem.algorithm.anneal;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.Replicas;
import dev.tandem.local.View;
import dev.tandem.problem.Scoring;
import dev.tandem.proto.v1.AnnealMessage;
import dev.tandem.proto.v1.AnnealStage;
import dev.tandem.toolkit.annealing.HeatBath;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * One agent's part of every replica. Replica 0 starts from the assignment that is held.
 *
 * <p>It is kept apart from the replicas of {@code auto}, whose fixed start, scaled costs and
 * shorter messages would change what each seed gives here.
 */
final class Population {
  private final Replicas replicas;
  private final Scoring scoring;
  private final double[] energies;
  private final long[] scores;
  private int[] values;
  private AnnealStage stage = AnnealStage.getDefaultInstance();
  private SplittableRandom random;

  Population(LocalProblem local, View held, int count, SplittableRandom random) {
    this.replicas = new Replicas(local, count);
    this.scoring = local.scoring();
    this.energies = new double[local.size()];
    this.scores = new long[local.size()];
    this.random = random;
    this.values = new int[count];
    Arrays.setAll(values, replica -> replica == 0 ? held.value() : random.nextInt(local.size()));
    // A random start needs no message: until a neighbour has swept, any guess at it will do.
    for (int slot = 0; slot < local.degree(); slot++) {
      replicas.setNeighborValue(slot, 0, held.neighborValue(slot));
      for (int replica = 1; replica < count; replica++) {
        replicas.setNeighborValue(slot, replica, random.nextInt(local.neighborSize(slot)));
      }
    }
  }

  int count() {
    return values.length;
  }

  void begin(AnnealStage next, SplittableRandom itsRandom) {
    stage = next;
    random = itsRandom;
    if (stage.getSourcesCount() > 0) {
      int[] sources = new int[values.length];
      Arrays.setAll(sources, stage::getSources);
      replicas.copyFrom(sources);
      int[] old = values;
      values = Arrays.stream(sources).map(source -> old[source]).toArray();
    }
  }

  void hear(int slot, AnnealMessage.Sweep sweep) {
    for (int replica = 0; replica < values.length; replica++) {
      replicas.setNeighborValue(slot, replica, sweep.getValues(replica));
    }
  }

  /** Draws this agent's next value in every replica. */
  AnnealMessage.Sweep.Builder sweep() {
    AnnealMessage.Sweep.Builder sweep = AnnealMessage.Sweep.newBuilder();
    for (int replica = 0; replica < values.length; replica++) {
      replicas.scores(replica, scores);
      float coldness = stage.getColdness(replica);
      values[replica] =
          coldness == CoolingSchedule.GREEDY
              ? best(scores, values[replica])
              : draw(values[replica], coldness, stage.getHardness(replica));
      sweep.addValues(values[replica]);
    }
    return sweep;
  }

  /** The broken hard constraints in the score of any set of constraints. */
  static long violations(long score, Scoring scoring) {
    long above = score - scoring.floor();
    return above < scoring.hardWeight() ? 0 : above / scoring.hardWeight();
  }

  /** The first value with the lowest score; the current one unless another is strictly better. */
  static int best(long[] scores, int current) {
    int best = current;
    for (int x = 0; x < scores.length; x++) {
      best = scores[x] < scores[best] ? x : best;
    }
    return best;
  }

  /** Draws from the Boltzmann distribution of {@link #scores}. */
  private int draw(int current, double coldness, double hardness) {
    long ownViolations = violations(scores[current], scoring);
    double lowest = 0;
    for (int x = 0; x < energies.length; x++) {
      long more = violations(scores[x], scoring) - ownViolations;
      // Differences first: a double cannot hold a small cost beside a huge one.
      long dearer = scores[x] - scores[current] - more * scoring.hardWeight();
      energies[x] = dearer * coldness + more * hardness;
      lowest = energies[x] < lowest ? energies[x] : lowest;
    }
    return HeatBath.draw(energies, lowest, current, random);
  }

  int[] values() {
    return values;
  }

  long[] shares() {
    long[] shares = new long[values.length];
    Arrays.setAll(shares, replica -> replicas.share(replica, values[replica]));
    return shares;
  }

  /** This agent's part of the {@link GapHistogram}. */
  long[] gaps() {
    GapHistogram gaps = new GapHistogram(new long[0]);
    for (int replica = 0; replica < values.length; replica++) {
      replicas.scores(replica, scores);
      gaps.measure(scores, scoring);
    }
    return gaps.counts();
  }
}
