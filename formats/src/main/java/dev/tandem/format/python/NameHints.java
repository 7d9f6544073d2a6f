package dev.tandem.format.python;

import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.symbolic.Surroundings;
import dev.tandem.format.python.syntax.FreeNames;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.format.python.syntax.Statement;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Errors for names that mean nothing in a function, with the likely way to mend them. */
final class NameHints {
  /** What someone may take for one name: {@code mon-am}, {@code 9am} or {@code X1.1}. */
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.:-]*+");

  private static final Pattern IDENTIFIER = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");
  private static final Pattern QUOTED = Pattern.compile("'[^'\n]*+'|\"[^\"\n]*+\"|#[^\n]*+");
  private static final Map<String, String> OF_YAML =
      Map.of(
          "true",
          "True",
          "yes",
          "True",
          "on",
          "True",
          "false",
          "False",
          "no",
          "False",
          "off",
          "False",
          "null",
          "None",
          "none",
          "None",
          "infinity",
          "float('inf')",
          "inf",
          "float('inf')");

  private NameHints() {}

  static Program parse(String text, Surroundings around) {
    try {
      return Program.function(text);
    } catch (InputException e) {
      String hint =
          words(text).stream()
              .filter(word -> !isIdentifier(word) && word.chars().anyMatch(Character::isLetter))
              .limit(100)
              .map(word -> advice(word, text, around))
              .filter(advice -> !advice.isEmpty())
              .findFirst()
              .orElse("");
      throw hint.isEmpty() ? e : new InputException(e.getMessage() + hint, e);
    }
  }

  /** Refuses a program that imports or names something unknown. */
  static void check(String text, Program program, Surroundings around) {
    FreeNames free = FreeNames.of(program);
    Set<String> known = new HashSet<>(program.bindings().locals());
    free.imports().forEach(statement -> known.addAll(Interpreter.names(statement)));
    around.source().ifPresent(source -> known.add("source"));
    Predicate<String> unknown =
        name ->
            !known.contains(name) && !Interpreter.isBuiltIn(name) && around.find(name).isEmpty();
    for (String name : free.called()) {
      if (unknown.test(name)) {
        throw new InputException(
            "it calls "
                + Spelling.brief(name)
                + "(), which is not among the supported functions"
                + importHint(name));
      }
    }
    for (String name : free.read()) {
      if (unknown.test(name) || isMistakenForAValue(name, text, known, around)) {
        throw around.unknown(name, hint(name, text, around));
      }
    }
  }

  /** A value such as {@code max} or {@code open} without its quotes would be a function. */
  private static boolean isMistakenForAValue(
      String name, String text, Set<String> known, Surroundings around) {
    return !known.contains(name)
        && Interpreter.isBuiltIn(name)
        && around.find(name).isEmpty()
        && holder(name, text, around).isPresent()
        && Pattern.compile("[=!]=\\s*" + name + "\\b(?!\\s*[(.])").matcher(text).find();
  }

  private static String importHint(String name) {
    return Interpreter.names(new Statement.Import("math", "*", "*")).contains(name)
        ? ". Write math." + name
        : "";
  }

  private static String hint(String name, String text, Surroundings around) {
    if (name.equals("source")) {
      return ". Name its file beside the function, as in source: costs.py";
    }
    for (String word : words(text)) {
      String advice =
          Arrays.asList(word.split("[.:-]", -1)).contains(name) ? advice(word, text, around) : "";
      if (!advice.isEmpty()) {
        return advice;
      }
    }
    String python = OF_YAML.get(name.toLowerCase(Locale.ROOT));
    if (python != null) {
      return ". Python spells it " + python;
    }
    if (Interpreter.isModule(name)) {
      return ". Start with import " + name + ", and return the cost";
    }
    String near = Spelling.hint(name, around.names());
    if (!near.isEmpty()) {
      return near;
    }
    return importHint(name).isEmpty()
        ? ". If it is a value, put it in quotes: " + Spelling.quote(name)
        : importHint(name);
  }

  private static String advice(String word, String text, Surroundings around) {
    if (around.find(word).isPresent()) {
      return ". " + cannotName(word);
    }
    return holder(word, text, around)
        .map(
            variable ->
                ". To mean the value of %s, put it in quotes: %s"
                    .formatted(Spelling.brief(variable), Spelling.quote(word)))
        .orElse("");
  }

  static String cannotName(String variable) {
    return "Python cannot read %s as one name%s. Rename that variable, as in %s"
        .formatted(
            Spelling.brief(variable),
            variable.contains("-") ? ", since - is a minus" : "",
            Spelling.brief(variable.replaceAll("[.:-]", "_").replaceFirst("^(?=\\d)", "v")));
  }

  /** A variable in the text that has the word among its values. */
  private static Optional<String> holder(String word, String text, Surroundings around) {
    return words(text).stream()
        .flatMap(other -> Stream.of(other.split("[.:-]", -1)))
        .filter(
            name ->
                around.find(name).filter(given -> given.domain().indexOf(word) >= 0).isPresent())
        .findFirst();
  }

  static boolean isIdentifier(String word) {
    return IDENTIFIER.matcher(word).matches();
  }

  /** The words outside strings and comments. */
  static List<String> words(String text) {
    return WORD.matcher(QUOTED.matcher(text).replaceAll(" "))
        .results()
        .map(
            match ->
                match.group().endsWith(":")
                    ? match.group().substring(0, match.group().length() - 1)
                    : match.group())
        .distinct()
        .toList();
  }
}
