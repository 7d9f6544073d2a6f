package dev.tandem.figure;

import java.util.ArrayList;
import java.util.List;

/**
 * The sizes of a figure's type, in pixels at 96 an inch. In print, axes are at least 8 points, and
 * notes 7.5.
 */
record Lettering(double ticks, double titles, double notes, double markers) {
  static final Lettering SCREEN = new Lettering(12, 13, 11.5, 3);
  static final Lettering PRINT = new Lettering(11, 11.5, 10, 2.3);
  static final String FAMILY = "Helvetica, Arial, sans-serif";
  static final double LINE_HEIGHT = 1.25;

  /** An estimate that errs on the wide side, since no font need be installed. */
  static double width(String text, double size) {
    return size * text.codePoints().mapToDouble(Lettering::width).sum();
  }

  private static double width(int letter) {
    if (" .,:;!|'()[]{}/-fijlrtI".indexOf(letter) >= 0) {
      return 0.32;
    }
    if (letter >= 0x2E80 || "mwMW@%…".indexOf(letter) >= 0) {
      return 1;
    }
    return Character.isUpperCase(letter) ? 0.73 : 0.58;
  }

  /** Breaks at spaces, and inside a word only if that is wider than a line. Nothing is cut. */
  static List<String> wrap(String text, double size, double most) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    for (int letter : Labels.printable(text).strip().codePoints().toArray()) {
      if (letter != ' '
          && !line.isEmpty()
          && width(line + Character.toString(letter), size) > most) {
        int space = line.lastIndexOf(" ");
        int end = space > 0 ? space + 1 : line.length();
        lines.add(line.substring(0, end).strip());
        line.delete(0, end);
      }
      line.appendCodePoint(letter);
    }
    if (!line.isEmpty()) {
      lines.add(line.toString());
    }
    return lines;
  }
}
