package dev.tandem.format.network;

import dev.tandem.delay.Delay;
import dev.tandem.delay.Span;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.InputException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads measured delays, one a line. */
final class SampleFile {
  /** Also as numpy and spreadsheets write them, with an exponent. */
  private static final Pattern NUMBER =
      Pattern.compile("[0-9]{0,30}\\.?[0-9]{1,30}([eE][-+]?[0-9]{1,2})?");

  private static final Pattern HEADING = Pattern.compile("\"?\\p{L}[^0-9]*");
  private static final List<String> UNITS = List.of("ns", "us", "µs", "ms", "s");

  private static final String MIXED = "some samples have a unit and some have none";

  private SampleFile() {}

  static String checkUnit(String unit) {
    if (!UNITS.contains(unit)) {
      throw new InputException("the unit must be ns, us, ms or s, not " + Spelling.quote(unit));
    }
    return unit;
  }

  /** Bare numbers take {@code unit}, and count logic operations if that is empty. */
  static Delay.Empirical read(Path path, String unit) {
    return read(TextFile.open(path), unit);
  }

  /** The same for samples that are listed in a network file. */
  static Delay.Empirical read(YamlNode list, String unit) {
    List<Span> samples =
        list.items().stream().map(item -> item.as(text -> parse(text, unit))).toList();
    if (samples.isEmpty()) {
      throw list.error("no samples. List delays, such as [12.5ms, 14ms]");
    }
    boolean timed = samples.get(0).timed();
    if (samples.stream().anyMatch(sample -> sample.timed() != timed)) {
      throw list.error(MIXED);
    }
    return new Delay.Empirical(samples.stream().map(Span::ticks).toList(), timed);
  }

  private static Delay.Empirical read(TextFile file, String given) {
    String unit = unitOf(file, given);
    List<Long> ticks = new ArrayList<>();
    boolean timed = false;
    boolean first = true;
    int number = 0;
    for (String line : file.text().lines().toList()) {
      number++;
      String sample = line.split("#", 2)[0].strip();
      if (sample.isEmpty()) {
        continue;
      }
      if (!first || !HEADING.matcher(sample).matches()) {
        Span span = file.at(number, "", () -> parse(sample, unit));
        if (!ticks.isEmpty() && span.timed() != timed) {
          throw file.error(number, MIXED);
        }
        timed = span.timed();
        ticks.add(span.ticks());
      }
      first = false;
    }
    if (ticks.isEmpty()) {
      throw file.error(0, "no samples. Write one delay a line, such as 12.5ms");
    }
    return new Delay.Empirical(List.copyOf(ticks), timed);
  }

  /** A heading may name the unit, but not another than the one that was given. */
  private static String unitOf(TextFile file, String given) {
    Optional<String> named =
        file.text()
            .lines()
            .map(line -> line.split("#", 2)[0].strip())
            .filter(line -> !line.isEmpty())
            .findFirst()
            .filter(HEADING.asMatchPredicate())
            .flatMap(TimeUnits::in);
    if (named.isPresent() && !given.isEmpty() && !named.get().equals(given.replace('µ', 'u'))) {
      throw file.error(
          0,
          "its heading says %s, but the unit is given as %s. Correct one of them"
              .formatted(named.get(), given));
    }
    return named.orElse(given);
  }

  static Span parse(String sample, String unit) {
    if (sample.startsWith("-") || sample.contains(",") || sample.contains(";")) {
      throw new InputException(
          Spelling.quote(sample)
              + " is not a sample. Write one delay a line, not negative, with a decimal point");
    }
    boolean bare = NUMBER.matcher(sample).matches();
    return Span.parse(
        bare ? new BigDecimal(sample).toPlainString() + unit : Spelling.brief(sample));
  }
}
