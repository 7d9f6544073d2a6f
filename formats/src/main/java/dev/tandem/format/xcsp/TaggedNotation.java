package dev.tandem.format.xcsp;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.Set;

/**
 * XCSP 2.1 can write any value as text ({@code 5: 0 1}) or as elements ({@code <weight
 * value="5"><tuple><i>0</i><i>1</i></tuple></weight>}). This turns the elements into the text, so
 * that one parser reads both.
 */
final class TaggedNotation {
  private static final Set<String> HOLDERS = Set.of("domain", "relation", "parameters");

  private TaggedNotation() {}

  /** Whether the children of such an element are part of its text. */
  static boolean holdsValues(String tag) {
    return HOLDERS.contains(tag);
  }

  /** The text for an element whose own children are already text. */
  static String abridge(Element element) {
    String inside = element.text();
    return switch (element.tag()) {
      case "i" -> filled(element);
      case "tuple" -> filled(element) + " |";
      case "weight" -> element.get("value") + " : " + inside;
      case "list" -> "[ " + inside + " ]";
      case "dict" -> "{ " + inside + " }";
      case "entry" -> "/" + element.get("key") + " " + inside;
      case "interval" -> empty(element, element.get("min") + ".." + element.get("max"));
      case "var" -> empty(element, element.get("name"));
      case "parameter" -> empty(element, element.get("type") + " " + element.get("name"));
      case "true", "false", "infinity" -> empty(element, element.tag());
      case "nil", "eq", "ne", "lt", "le", "gt", "ge" -> empty(element, "<" + element.tag() + "/>");
      default ->
          throw new InputException(
              "<%s> is not read here. Values are text, or elements such as <tuple> and <i>"
                  .formatted(Spelling.brief(element.tag())));
    };
  }

  private static String filled(Element element) {
    if (element.text().isEmpty()) {
      throw new InputException("<" + element.tag() + "> holds no value");
    }
    return element.text();
  }

  private static String empty(Element element, String text) {
    if (!element.text().isEmpty()) {
      throw new InputException("<" + element.tag() + "> should hold nothing");
    }
    return text;
  }
}
