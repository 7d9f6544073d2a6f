package dev.tandem.format.network;

import dev.tandem.delay.Bandwidth;
import dev.tandem.delay.Delay;
import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.Loss;
import dev.tandem.delay.OnLoss;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the settings of a default, a rule or a schedule, and keeps a file's delays on one clock.
 */
final class ConditionsReader {
  static final List<String> KEYS = List.of("delay", "loss", "on-loss", "bandwidth");

  /** Within braces, YAML splits {@code 5%,burst=4} at the comma, and takes the rest for a key. */
  private static final Pattern AFTER_COMMA = Pattern.compile("[-.0-9].*|burst ?=.*|[nuµm]?s");

  final List<String> notes = new ArrayList<>();
  private final DelayFiles files;
  private @Nullable Delay firstWithClock;

  ConditionsReader(Path file) {
    this.files = new DelayFiles(file);
  }

  /** Refuses any key of the map that is neither a setting nor one of the others. */
  LinkConditions read(YamlNode map, List<String> others) {
    List<YamlNode> entries = map.entries();
    List<String> allowed = new ArrayList<>(others);
    allowed.addAll(KEYS);
    LinkConditions read = LinkConditions.NONE;
    for (int i = 0; i < entries.size(); i++) {
      YamlNode entry = entries.get(i);
      if (!allowed.contains(entry.key())) {
        String hint = Spelling.hint(entry.key(), allowed);
        throw entry.error(
            "unknown key "
                + Spelling.quote(entry.key())
                + (hint.isEmpty() ? ". The keys here are " + String.join(", ", allowed) : hint));
      }
      if (entry.isNull()) {
        throw entry.error(entry.key() + " is empty. Give it a value, or leave it out");
      }
      if (KEYS.contains(entry.key())) {
        boolean split = entry.isScalar() && i + 1 < entries.size() && isRest(entries.get(i + 1));
        read = add(read, entry, split ? "," + entries.get(++i).key() : "");
      }
    }
    return read;
  }

  private static boolean isRest(YamlNode entry) {
    return entry.isNull() && AFTER_COMMA.matcher(entry.key()).matches();
  }

  private LinkConditions add(LinkConditions read, YamlNode entry, String rest) {
    return switch (entry.key()) {
      case "delay" -> read.withDelay(delay(entry, rest));
      case "loss" -> read.withLoss(entry.as(text -> Loss.parse(text + rest)));
      case "on-loss" -> read.withOnLoss(entry.as(text -> OnLoss.parse(text + rest)));
      default -> {
        Bandwidth rate = entry.as(text -> Bandwidth.parse(text + rest));
        notes.addAll(Bandwidth.notesOn(entry.text()));
        yield read.withBandwidth(rate);
      }
    };
  }

  /** The default is a delay alone, or a map of settings. */
  LinkConditions readDefault(YamlNode node) {
    return node.isMap() && !node.has("samples") && !node.entries().isEmpty()
        ? read(node, List.of())
        : LinkConditions.NONE.withDelay(delay(node, ""));
  }

  private Delay delay(YamlNode node, String rest) {
    return onOneClock(
        node.isMap() ? files.samples(node) : node.as(text -> files.parse(text + rest)), node);
  }

  Delay onOneClock(Delay delay, YamlNode place) {
    if (delay instanceof Delay.None) {
      return delay;
    }
    if (firstWithClock == null) {
      firstWithClock = delay;
    } else if (firstWithClock.timed() != delay.timed()) {
      throw place.error(
          "%s and %s do not mix: give every delay a unit, or none (which counts logic operations)"
              .formatted(firstWithClock, delay));
    }
    return delay;
  }
}
