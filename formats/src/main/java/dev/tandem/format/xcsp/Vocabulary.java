package dev.tandem.format.xcsp;

import static java.util.Map.entry;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What XCSP and its dialects allow in each element. Anything else gets a note or is refused. */
final class Vocabulary {
  private record Allowed(List<String> attributes, List<String> children, boolean text) {}

  private static final Map<String, Allowed> ELEMENTS =
      Map.ofEntries(
          entry(
              "instance",
              elements(
                  "format type noNamespaceSchemaLocation schemaLocation",
                  "GuiPresentation agents constraints domains functions predicates presentation"
                      + " probabilities relations variables")),
          entry(
              "presentation",
              new Allowed(
                  Cursor.words(
                      "maximize format type maxConstraintArity minViolatedConstraints solution"
                          + " maxSatisfiableConstraints benchmark model constraintModel"),
                  List.of("stats"),
                  true)),
          entry("agents", elements("", "agent")),
          entry("agent", elements("", "")),
          entry("domains", elements("", "domain")),
          entry("domain", text("datatype")),
          entry("variables", elements("", "variable")),
          entry("variable", elements("domain agent owner type datatype", "")),
          entry("relations", elements("", "relation")),
          entry("relation", text("arity semantics defaultCost")),
          entry("predicates", elements("", "predicate")),
          entry("predicate", elements("", "parameters expression")),
          entry("functions", elements("", "function")),
          entry("function", elements("return", "parameters expression")),
          entry("expression", elements("", "functional math postfix infix")),
          entry("functional", text("")),
          entry("parameters", text("")),
          entry("constraints", elements("initialCost maximalCost", "constraint")),
          entry("constraint", elements("arity scope reference agent model", "parameters")));

  private static final Set<String> LABELS = Set.of("name", "id", "description");
  private static final Set<String> SINGLE =
      Set.of("presentation", "parameters", "expression", "functional");
  private static final int MOST_DISTINCT_NOTES = 20;

  private final TextFile file;
  private final Set<String> noted = new HashSet<>();

  private Vocabulary(TextFile file) {
    this.file = file;
  }

  private static Allowed elements(String attributes, String children) {
    return new Allowed(Cursor.words(attributes), Cursor.words(children), false);
  }

  private static Allowed text(String attributes) {
    return new Allowed(Cursor.words(attributes), List.of(), true);
  }

  static void check(TextFile file, Element root) {
    new Vocabulary(file).check(root);
  }

  private void check(Element element) {
    Allowed allowed = ELEMENTS.get(element.tag());
    if (allowed == null) {
      return;
    }
    for (int i = 0; i < element.attributes().size(); i += 2) {
      String name = element.attributes().get(i);
      if (!allowed.attributes().contains(name) && !isLabel(name)) {
        String what = "the attribute %s of <%s>".formatted(Spelling.brief(name), element.tag());
        note(element.line(), what, Spelling.hint(name, allowed.attributes()));
      }
    }
    if (!allowed.text() && !element.text().isEmpty()) {
      note(
          element.textLine(),
          "the text in <" + element.tag() + ">",
          allowed.children().contains("parameters") ? ". Does it belong in <parameters>?" : "");
    }
    Set<String> seen = new HashSet<>();
    for (Element child : element.children()) {
      if (!allowed.children().contains(child.tag())) {
        stray(child, allowed);
      } else if (SINGLE.contains(child.tag()) && !seen.add(child.tag())) {
        throw file.error(
            child.line(),
            "a second <%s> in %s. Keep one".formatted(child.tag(), element.subject()));
      } else {
        check(child);
      }
    }
  }

  /** Names, counts such as nbTuples, and XML's own attributes. */
  private static boolean isLabel(String name) {
    return LABELS.contains(name)
        || name.startsWith("nb")
        || name.startsWith("xml")
        || name.startsWith("xsi:");
  }

  private void stray(Element element, Allowed around) {
    String tag = element.tag();
    if (tag.equals("include") || tag.endsWith(":include")) {
      throw file.error(element.line(), "other files are never included. Paste the text in here");
    }
    String hint =
        ELEMENTS.containsKey(tag + "s")
            ? ". It belongs directly inside <" + tag + "s>"
            : Spelling.hint(tag, around.children());
    note(element.line(), "<" + Spelling.brief(tag) + ">", hint);
  }

  private void note(int line, String what, String hint) {
    if (noted.size() < MOST_DISTINCT_NOTES) {
      noted.add(what);
    }
    file.note(line, noted.contains(what) ? what : "ignored", what + " is ignored" + hint);
  }
}
