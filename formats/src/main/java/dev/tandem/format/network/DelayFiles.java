package dev.tandem.format.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.delay.Delay;
import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.Network;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.InputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Reads delays that may name a file of samples. Those that name the same file share one copy. */
@API(status = INTERNAL)
public final class DelayFiles {
  private static final Pattern SPEC =
      Pattern.compile("(?i)(samples|replay):(.+?)(?:, ?(ns|us|µs|ms|s))?");
  private static final List<String> ORDERS = List.of("random", "recorded", "shifted");

  private final Path beside;
  private final Map<List<String>, Delay> known = new HashMap<>();

  /** Paths are relative to the folder of the given file. */
  DelayFiles(Path beside) {
    this.beside = beside;
  }

  /**
   * Reads what {@link Delay#parse} does, and {@code samples:FILE[,ms]} or {@code replay:FILE[,ms]}.
   */
  public static Delay parse(String spec, Path besideFile) {
    return new DelayFiles(besideFile).parse(spec);
  }

  /** The network of a {@code --delay} value. Results then name the file, and not just its size. */
  public static Network onEveryLink(String spec) {
    Delay delay = parse(spec, Path.of(""));
    return SPEC.matcher(spec.strip()).matches()
        ? new RuledNetwork(
            spec.strip(),
            new LinkRules(LinkConditions.NONE.withDelay(delay)),
            Map.of(),
            Optional.empty())
        : Network.of(delay);
  }

  Delay parse(String spec) {
    Matcher parts = SPEC.matcher(spec.strip());
    if (!parts.matches()) {
      return Delay.parse(spec);
    }
    String unit = Objects.requireNonNullElse(parts.group(3), "").toLowerCase(Locale.ROOT);
    try {
      return fromFile(
          beside.resolveSibling(parts.group(2).strip()),
          unit,
          parts.group(1).equalsIgnoreCase("replay") ? "recorded" : "random");
    } catch (InvalidPathException e) {
      throw new InputException(Spelling.quote(parts.group(2)) + " is not the name of a file", e);
    }
  }

  /** Reads {@code {samples: FILE or a list, unit: ms, order: random}}. */
  Delay samples(YamlNode node) {
    node.allowOnly("samples", "unit", "order");
    String unit = node.find("unit").map(name -> name.as(SampleFile::checkUnit)).orElse("");
    String order = node.find("order").map(name -> name.as(DelayFiles::checkOrder)).orElse("random");
    YamlNode samples = node.get("samples");
    return samples.isList()
        ? inOrder(SampleFile.read(samples, unit), order)
        : fromFile(samples.as(beside::resolveSibling), unit, order);
  }

  private static String checkOrder(String order) {
    if (!ORDERS.contains(order)) {
      throw new InputException(
          "the order must be random, recorded or shifted, not " + Spelling.quote(order));
    }
    return order;
  }

  private Delay fromFile(Path file, String unit, String order) {
    return known.computeIfAbsent(
        List.of(file.toString(), unit, order),
        unused -> inOrder(SampleFile.read(file, unit), order));
  }

  private static Delay inOrder(Delay.Empirical measured, String order) {
    return order.equals("random")
        ? measured
        : new Delay.Replay(measured.samples(), order.equals("shifted"), measured.timed());
  }
}
