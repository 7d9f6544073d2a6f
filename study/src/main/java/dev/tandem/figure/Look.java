package dev.tandem.figure;

import java.util.HexFormat;
import java.util.List;

/** The colour and marker of an algorithm. No two have the same colour. */
record Look(String colour, int marker) {
  /** Dark and light take turns, and markers differ too, so that grey print tells them apart. */
  private static final List<String> COLOURS =
      List.of(
          "#003f88", "#e8710a", "#000000", "#3fa9e0", "#00794d", "#e377c2", "#6a2c91", "#a9b300",
          "#c8102e", "#8c8c8c", "#7f4f1f", "#00c2ae", "#5b6cff", "#e6b400");

  /** Lets-Plot numbers its shapes as R does. */
  private static final List<Integer> MARKERS =
      List.of(16, 2, 15, 5, 17, 1, 0, 6, 18, 8, 7, 10, 9, 3, 11, 12, 13, 14);

  private static final List<String> DASHES =
      List.of("solid", "dashed", "dotted", "dotdash", "longdash", "twodash");
  static final int MOST_DASHES = DASHES.size();
  static final int CROSS = 4;

  static Look of(int index) {
    return new Look(
        index < COLOURS.size() ? COLOURS.get(index) : hue(index),
        MARKERS.get(index % MARKERS.size()));
  }

  /** Steps of the golden angle never come back to a hue. */
  private static String hue(int index) {
    StringBuilder colour = new StringBuilder("#");
    for (int channel = 0; channel < 3; channel++) {
      double wave = Math.cos(index * 2.39996 + channel * 2 * Math.PI / 3);
      colour.append(HexFormat.of().toHexDigits((byte) (90 + 50 * (index % 2) + (int) (85 * wave))));
    }
    return colour.toString();
  }

  static String dashes(int line) {
    return DASHES.get(line % DASHES.size());
  }

  /** The library draws some shapes smaller than others of the same size. */
  double scale() {
    return marker == 18 ? 1.7 : marker == 17 ? 1.2 : 1;
  }
}
