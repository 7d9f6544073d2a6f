package dev.tandem.page;

import dev.tandem.statistics.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A table as a LaTeX tabular that needs no package. */
final class Latex {
  private static final Map<Character, String> SIGNS =
      Map.ofEntries(
          Map.entry('\\', "\\textbackslash{}"),
          Map.entry('~', "\\textasciitilde{}"),
          Map.entry('^', "\\textasciicircum{}"),
          Map.entry('<', "\\textless{}"),
          Map.entry('>', "\\textgreater{}"),
          Map.entry('|', "\\textbar{}"),
          Map.entry('"', "\\texttt{\\char34}"),
          Map.entry('`', "\\`{}"),
          Map.entry('±', "$\\pm$"),
          Map.entry('×', "$\\times$"),
          Map.entry('−', "$-$"),
          Map.entry('µ', "$\\mu$"),
          Map.entry('μ', "$\\mu$"),
          Map.entry('†', "\\dag{}"),
          Map.entry('…', "\\ldots{}"),
          Map.entry('–', "--"));

  private Latex() {}

  /** The note goes into a comment, for the caption that the user will write. */
  static String of(Table table, String note) {
    StringBuilder text =
        new StringBuilder("% " + note.replaceAll("\\R", " ") + "\n\\begin{tabular}{");
    table.rows().get(0).forEach(cell -> text.append(Table.isNumber(cell) ? 'r' : 'l'));
    text.append("}\n\\hline\n").append(row(table.columns())).append("\\hline\n");
    table.rows().forEach(cells -> text.append(row(cells)));
    return text.append("\\hline\n\\end{tabular}\n").toString();
  }

  private static String row(List<?> cells) {
    return cells.stream()
        .map(
            cell ->
                escape(
                    Table.isNumber(cell) ? Table.show(cell).replace('-', '−') : Table.show(cell)))
        .collect(Collectors.joining(" & ", "", " \\\\\n"));
  }

  static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      // The end of the row before would take [ or * for its own, and -- would become a dash.
      boolean guarded =
          letter == '[' || letter == '*' || (letter == '-' && text.startsWith("--", i));
      if (guarded) {
        escaped.append('{').append(letter).append('}');
      } else if ("#$%&_{}".indexOf(letter) >= 0) {
        escaped.append('\\').append(letter);
      } else if (letter != '\u2068' && letter != '\u2069') { // LaTeX has no isolates.
        escaped.append(
            SIGNS.getOrDefault(
                letter, Character.isISOControl(letter) ? " " : String.valueOf(letter)));
      }
    }
    return escaped.toString();
  }
}
