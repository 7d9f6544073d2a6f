package dev.tandem.format.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apiguardian.api.API;

/** Users' words inside error messages. */
@API(status = INTERNAL)
public final class Spelling {
  private static final int SHOWN = 60;

  private Spelling() {}

  /** A word cut to a readable length, on one line and without control characters. */
  public static String brief(Object word) {
    String text = word.toString();
    String cut = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
    return cut.replaceAll("\\p{Cc}", " ");
  }

  /** The word in quotes, cut as by {@link #brief}. */
  public static String quote(Object word) {
    return "'" + brief(word) + "'";
  }

  /** Returns ". Did you mean x?" if a known word is close, and otherwise nothing. */
  public static String hint(String word, Iterable<String> known) {
    return nearest(word, known).map(near -> ". Did you mean " + brief(near) + "?").orElse("");
  }

  /** The known word that a word may be a slip for. */
  public static Optional<String> nearest(String word, Iterable<String> known) {
    if (word.length() > SHOWN) {
      return Optional.empty();
    }
    Optional<String> nearest = Optional.empty();
    int best = word.length() < 4 ? 2 : 3;
    for (String candidate : known) {
      if (Math.abs(candidate.length() - word.length()) < best) {
        int edits =
            LevenshteinDistance.getDefaultInstance()
                .apply(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        // With as many edits as letters, the two have nothing in common.
        if (edits < best && edits < Math.max(word.length(), candidate.length())) {
          best = edits;
          nearest = Optional.of(candidate);
        }
      }
    }
    return nearest;
  }
}
