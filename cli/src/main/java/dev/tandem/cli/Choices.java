package dev.tandem.cli;

import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.generate.Family;
import dev.tandem.run.Accounting;
import dev.tandem.run.Mode;
import java.util.Iterator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The words that a shell offers for an argument. They are found only when it asks. */
abstract class Choices implements Iterable<String> {
  private final Supplier<Stream<?>> words;

  private Choices(Supplier<Stream<?>> words) {
    this.words = words;
  }

  @Override
  public Iterator<String> iterator() {
    return words.get().map(Object::toString).iterator();
  }

  static final class OfAlgorithm extends Choices {
    OfAlgorithm() {
      super(() -> Algorithms.all().stream().map(Algorithm::name));
    }
  }

  static final class OfMode extends Choices {
    OfMode() {
      super(() -> Stream.of(Mode.values()));
    }
  }

  static final class OfAccounting extends Choices {
    OfAccounting() {
      super(() -> Stream.of(Accounting.values()));
    }
  }

  static final class OfFamily extends Choices {
    OfFamily() {
      super(() -> Stream.of(Family.values()));
    }
  }

  static final class OfShell extends Choices {
    OfShell() {
      super(() -> Stream.of("bash", "zsh"));
    }
  }
}
