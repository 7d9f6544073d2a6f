package dev.tandem.format;

import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** What the opening of a file shows of its format. */
final class FormatSigns {
  private static final int SAMPLE = 2000;
  private static final String DECIMAL = "[-+]?[\\d.][\\d.eE+-]*";

  /** How formats that are not read begin, and their names. */
  private static final List<Map.Entry<String, String>> FOREIGN =
      List.of(
          Map.entry("(?i)(AGENT \\d+.*\n)*+VARIABLE \\d+ \\d+ \\d+", "an ADOPT problem"),
          Map.entry("(?i)%%MatrixMarket", "a Matrix Market file"),
          Map.entry("\\* #variable=|(\\*.*\n)*+min: ?[-+]?\\d+ ~?x\\d", "an OPB problem"),
          Map.entry(
              "(%.*\n)*+(include \"|(var|array|predicate) [^\n]*;)",
              "a MiniZinc or FlatZinc model"),
          Map.entry("(\\*.*\n)*+NAME( .*)?\n(OBJSENSE|ROWS)", "an MPS model"),
          Map.entry("(?i)(\\\\.*\n)*+(min|max)imi[sz]e\n", "an LP model"),
          Map.entry("network \\S+\\s?\\{", "a BIF network"),
          Map.entry("(%.*\n)*+net\\s?\\{", "a Hugin network"),
          Map.entry("(Creator .*\n)?graph\\s?\\[", "a GML graph"),
          Map.entry("(strict )?(di)?graph( \\S+)?\\s?\\{(?!['}])", "a Graphviz graph"),
          Map.entry("(?i)(%.*\n)*+(\\*network.*\n)?\\*vertices \\d", "a Pajek graph"));

  /** The first lines that are not blank or # comments, with single spaces between words. */
  private final String opening;

  /** The same, without the comments of DIMACS either. */
  private final String body;

  private final String text;

  FormatSigns(TextFile file) {
    this.text = file.text();
    this.opening = file.read(in -> sample(in, "#"));
    this.body = file.read(in -> sample(in, "#cC%"));
  }

  private static String sample(Reader text, String comments) throws IOException {
    Reader in = new BufferedReader(text);
    StringBuilder sample = new StringBuilder();
    boolean inComment = false;
    boolean inLine = false;
    boolean afterBlank = false;
    for (int c = in.read(); c >= 0 && sample.length() < SAMPLE; c = in.read()) {
      if (c == '\n') {
        sample.append(inLine ? "\n" : "");
        inComment = false;
        inLine = false;
      } else if (!inComment && !Words.isBlank(c)) {
        inComment = !inLine && comments.indexOf(c) >= 0;
        if (!inComment) {
          sample.append(inLine && afterBlank ? " " : "").append((char) c);
          inLine = true;
        }
      }
      afterBlank = Words.isBlank(c);
    }
    return sample.append(inLine && sample.length() < SAMPLE ? "\n" : "").toString();
  }

  private static boolean starts(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).lookingAt();
  }

  private boolean has(String pattern) {
    return Pattern.compile(pattern).matcher(text).find();
  }

  boolean isEmpty() {
    return opening.isEmpty();
  }

  /** The name of a format that is not read, if the file begins as one. */
  Optional<String> foreign(String extension) {
    // What marks these two may lie far into the file.
    if (starts(opening, "\\d+\\s|/\\*")
        && (extension.matches("ergo?")
            || (text.contains("/*") && has("(?i)/\\* *(probabilities|names|labels)")))) {
      return Optional.of("a network in the Ergo format");
    }
    if (opening.startsWith("{")
        && has("\"(priceSchema|backgroundLoad|houseType)\"\\s*:")
        && !has("mustbe|variables")) {
      return Optional.of("a smart home (SHDS) instance");
    }
    return FOREIGN.stream()
        .filter(sign -> starts(opening, sign.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** Whether the file begins as only a format's files do. This outranks an extension. */
  boolean shows(Format format) {
    return switch (format) {
      case XCSP -> opening.startsWith("<");
      case CFN ->
          starts(opening, "(?is)[{\\[]\\s?(\"?problem\\W*)?[{\\[][^{\\[\\]}]*[<>] ?[-+]?[\\d.]")
              || starts(opening, "(?s)\\{.*\"mustbe\"");
      case YAML ->
          starts(opening, "(?sm).*^(objective|domains|variables|constraints|agents) ?:(?! \\d)")
              && !starts(opening, "[{\\[<]");
      case WCSP ->
          starts(
              opening,
              "(?![cC%] |([01] ){3})\\S*[^\\s:]( \\d+){3} (?!0\n)" + DECIMAL + "\n-?\\d+\\s");
      case UAI -> starts(opening, "(?i)(MARKOV|BAYES)( #.*)?\\s\\d+\\s");
      case CNF ->
          starts(body, "(?i)p w?cnf\\+?\\s") || (starts(body, "(?ism).*^h ") && hasClauses());
      case DIMACS ->
          starts(body, "(?i)p ((?!w?cnf)[a-z]+ \\d|\\d+( \\d+)?\n(?!\\d+\n))|e \\d+ \\d+\n");
    };
  }

  /** Whether the file could be of a format, as bare numbers could be of several. */
  boolean allows(Format format) {
    return switch (format) {
      case WCSP ->
          starts(opening.replace('\n', ' '), "\\S*[^\\s:]( -?\\d+){3} " + DECIMAL + " -?\\d+ ");
      case CNF -> starts(body, "[hH] |[-\\d. ]* 0\n");
      case DIMACS -> starts(body, "\\d+[ \n]") && body.matches("[-+\\d.eE\\s]*");
      case YAML, XCSP, CFN, UAI -> false;
    };
  }

  /** Whether every whole line is numbers that end in 0, perhaps after an h. */
  private boolean hasClauses() {
    List<String> lines = body.substring(0, body.lastIndexOf('\n') + 1).lines().toList();
    return !lines.isEmpty() && lines.stream().allMatch(line -> line.matches("[hH]?[-\\d. ]* 0"));
  }

  /** The format of a file of bare numbers that is laid out as clauses or as a graph. */
  Optional<Format> likeliest() {
    // Edges that all end at vertex 0, or all weigh 0, look like short clauses.
    if (hasClauses() && (body.contains("-") || starts(body, "(?sm).*^(\\S+ ){3}"))) {
      return Optional.of(Format.CNF);
    }
    if (allows(Format.DIMACS) && starts(body, "\\S+( \\S+){0,3}\n")) {
      return Optional.of(Format.DIMACS);
    }
    return Optional.empty();
  }

  /** The format whose reader can best say what is wrong with a file that nothing else explains. */
  Optional<Format> lastResort() {
    if (allows(Format.CNF)) {
      return Optional.of(Format.CNF);
    }
    if (allows(Format.WCSP)) {
      return Optional.of(Format.WCSP);
    }
    if (starts(opening, "(?i)([cpe]|%(?!YAML|TAG)\\S*)\\s|\\d+([ ,;]+\\d+( \\{.*)?)?\n")) {
      return Optional.of(Format.DIMACS);
    }
    boolean keyed = starts(opening, "\\{|(\\S+\\s){0,5}\\S*:");
    return keyed ? Optional.of(Format.YAML) : Optional.empty();
  }
}
