package dev.tandem.page;

import java.util.Locale;
import org.owasp.encoder.Encode;

/** A piece of a page. Its tags are the caller's own, and all text and attributes are escaped. */
final class Html {
  private static final int LONGEST_TEXT = 1200;

  private final StringBuilder markup = new StringBuilder();

  /** {@code attributes} are names and values in turn. Those with empty values are left out. */
  Html open(String tag, String... attributes) {
    markup.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].isBlank()) {
        markup.append(' ').append(attributes[i]);
        markup.append("=\"").append(escape(attributes[i + 1].strip())).append('"');
      }
    }
    markup.append('>');
    return this;
  }

  Html close(String... tags) {
    for (String tag : tags) {
      markup.append("</").append(tag).append('>');
    }
    return this;
  }

  Html element(String tag, String text, String... attributes) {
    open(tag, attributes).markup.append(escape(text));
    return close(tag);
  }

  /** A path of an SVG. Its outline is the caller's own numbers, and may be of any length. */
  void path(String look, String outline) {
    markup.append("<path class=\"%s\" d=\"%s\"/>".formatted(look, outline));
  }

  /** A share of a box's size, for a style. */
  static String percent(double share) {
    return String.format(Locale.ROOT, "%.3f%%", 100 * share);
  }

  static String escape(String text) {
    return Encode.forHtml(
        text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "…" : text);
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
