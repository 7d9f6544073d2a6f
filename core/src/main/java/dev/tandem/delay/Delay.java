package dev.tandem.delay;

import static org.apiguardian.api.API.Status.STABLE;

import dev.tandem.problem.Decimals;
import dev.tandem.problem.InputException;
import java.util.List;
import org.apiguardian.api.API;

/** How long each message on a link waits. {@code toString} gives the form that users write. */
@API(status = STABLE)
public sealed interface Delay {
  @SuppressWarnings("ClassInitializationDeadlock") // This is the only None that Tandem makes.
  Delay NONE = new None();

  /** Whether its amounts are nanoseconds rather than NCLOs. {@link #NONE} suits either clock. */
  boolean timed();

  /** The word that {@code toString} begins with, such as {@code uniform}. */
  default String kind() {
    return toString().split(":", 2)[0];
  }

  /**
   * Its mean in ticks. That of a Poisson delay is for each message in flight, and that of a normal
   * one is before the cut at zero.
   */
  default double size() {
    return 0;
  }

  /** No delay. */
  record None() implements Delay {
    @Override
    public boolean timed() {
      return false;
    }

    @Override
    public String toString() {
      return "none";
    }
  }

  /** Any whole number of ticks from {@code low} to {@code high}; constant if they are equal. */
  record Uniform(long low, long high, boolean timed) implements Delay {
    @Override
    public double size() {
      return (double) (low + high) / 2;
    }

    @Override
    public String toString() {
      Span top = new Span(high, timed);
      if (low == high) {
        return "constant:" + top;
      }
      return "uniform:" + (low == 0 ? "" : new Span(low, timed) + "..") + top;
    }
  }

  /** Pois(messages in flight in the whole system) × {@code scale}. */
  record Poisson(long scale, boolean timed) implements Delay {
    @Override
    public double size() {
      return (double) scale;
    }

    @Override
    public String toString() {
      return "poisson:" + new Span(scale, timed);
    }
  }

  /** One of the measured samples, each as likely as another. */
  record Empirical(List<Long> samples, boolean timed) implements Delay {
    @Override
    public double size() {
      return meanOf(samples);
    }

    @Override
    public String toString() {
      return "empirical:" + samples.size() + " samples";
    }
  }

  /**
   * The measured samples in their order, and then again.
   *
   * @param shifted whether each link begins at a seeded place, and not at the first sample
   */
  record Replay(List<Long> samples, boolean shifted, boolean timed) implements Delay {
    @Override
    public double size() {
      return meanOf(samples);
    }

    @Override
    public String toString() {
      return "replay:" + samples.size() + " samples" + (shifted ? ", shifted" : "");
    }
  }

  /** A normal distribution, whose draws below zero count as zero. */
  record Normal(long mean, long deviation, boolean timed) implements Delay {
    @Override
    public double size() {
      return (double) mean;
    }

    @Override
    public String toString() {
      return "normal:" + new Span(mean, timed) + "," + new Span(deviation, timed);
    }
  }

  /** An exponential distribution. */
  record Exponential(long mean, boolean timed) implements Delay {
    @Override
    public double size() {
      return (double) mean;
    }

    @Override
    public String toString() {
      return "exponential:" + new Span(mean, timed);
    }
  }

  /** A delay whose logarithm is normal, with the deviation {@code sigma}. */
  record LogNormal(long median, double sigma, boolean timed) implements Delay {
    public LogNormal {
      if (!(sigma >= 0 && sigma <= 5)) {
        throw new InputException(
            "sigma is the deviation of the delay's logarithm, and must be from 0 to 5");
      }
    }

    @Override
    public double size() {
      return (double) median * StrictMath.exp(sigma * sigma / 2);
    }

    @Override
    public String toString() {
      return "lognormal:" + new Span(median, timed) + "," + Decimals.plain(sigma);
    }
  }

  /** A heavy tail: a delay is above x with the chance (least / x) to the power {@code shape}. */
  record Pareto(long least, double shape, boolean timed) implements Delay {
    public Pareto {
      if (!(shape > 1 && Double.isFinite(shape))) {
        throw new InputException("a shape of 1 or less has no mean. Give one above 1, such as 2.5");
      }
    }

    @Override
    public double size() {
      return (double) least * shape / (shape - 1);
    }

    @Override
    public String toString() {
      return "pareto:" + new Span(least, timed) + "," + Decimals.plain(shape);
    }
  }

  /** Reads a {@code --delay} value; throws {@link InputException}. */
  static Delay parse(String spec) {
    return DelaySyntax.parse(spec);
  }

  private static double meanOf(List<Long> samples) {
    return samples.stream().mapToDouble(Long::doubleValue).average().orElse(0);
  }
}
