package dev.tandem.format.xcsp;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the values of domains: numbers and ranges, or only how many there are. */
final class Domains {
  private static final Pattern RANGE = Pattern.compile("([-+]?\\d{1,18})\\.\\.([-+]?\\d{1,18})");

  private final TextFile file;
  private final List<Element> relations;

  /** Many files repeat one domain for each variable; sharing it lets them share tables too. */
  private final Map<String, Domain> byText = new HashMap<>();

  private @Nullable Boolean countsFromZero;

  Domains(TextFile file, List<Element> relations) {
    this.file = file;
    this.relations = relations;
  }

  Domain read(Element domain) {
    boolean counted = domain.text().isEmpty() && domain.find("nbValues").isPresent();
    return byText.computeIfAbsent(counted ? countedRange(domain) : domain.text(), Domains::parse);
  }

  /** DCOPSolver numbers such values from 1. A file whose tuples hold a 0 cannot mean that. */
  private String countedRange(Element domain) {
    String text = domain.get("nbValues");
    if (!(Cursor.number(text) instanceof Long count) || count < 1) {
      throw new InputException("nbValues should be 1 or more, not " + Spelling.quote(text));
    }
    Limits.DOMAIN.check(count);
    if (countsFromZero == null) {
      countsFromZero = relations.stream().anyMatch(Domains::listsZero);
    }
    String range = countsFromZero ? "0.." + (count - 1) : "1.." + count;
    file.note(
        domain.line(),
        "counted",
        "%s lists no values, so it is read as %s. To be sure, write them inside <domain>"
            .formatted(domain.subject(), range));
    return range;
  }

  private static boolean listsZero(Element relation) {
    boolean zero = false;
    for (Cursor cursor = new Cursor(relation.text(), "|:", 0); cursor.hasMore(); ) {
      String word = cursor.take();
      if (word.equals("|") && zero) {
        return true;
      }
      // What comes before a colon is a cost.
      zero = !word.equals(":") && (zero || word.equals("0"));
    }
    return zero;
  }

  private static Domain parse(String text) {
    List<String> words = Cursor.words(text.replace("..", " .. "));
    words = Cursor.words(String.join(" ", words).replace(" .. ", ".."));
    List<Object> values = new ArrayList<>();
    for (String word : words) {
      Matcher range = RANGE.matcher(word);
      Object number = Cursor.number(word);
      if (range.matches()) {
        long first = Long.parseLong(range.group(1));
        long last = Long.parseLong(range.group(2));
        Limits.DOMAIN.check(values.size() + last - first + 1);
        if (last < first) {
          throw new InputException("the range " + word + " runs backwards");
        }
        if (words.size() == 1) {
          return Domain.range(first, last);
        }
        for (long value = first; value <= last; value++) {
          values.add(value);
        }
      } else if (number != null) {
        Limits.DOMAIN.check(values.size() + 1L);
        values.add(number);
      } else {
        throw new InputException(
            Spelling.quote(word)
                + " is neither a number nor a range of whole numbers such as 1..5");
      }
    }
    return Domain.of(values);
  }
}
