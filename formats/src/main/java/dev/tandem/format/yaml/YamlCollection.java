package dev.tandem.format.yaml;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A YAML list or map, stored compactly since a table can have millions of entries. A child is a
 * {@code YamlCollection}, a {@link Quoted} or the {@link String} of a plain scalar.
 */
final class YamlCollection {
  /** A scalar that is text whatever it looks like. */
  record Quoted(String text) {}

  private static final String[] NO_KEYS = {};
  private static final int MOST_COUNTED = 8;

  /** A greater length would double the bytes that each character of the string takes. */
  private static final int LONGEST_JOINED = 255;

  final boolean map;

  /** Whether it starts after the first column. */
  final boolean indented;

  /** Whether an alias repeats it. */
  boolean aliased;

  /** Empty for a list. A key is a {@link String} or a {@link Quoted}. */
  private final Object[] keys;

  /** Null if the children are all plain scalars, which {@link #joined} then holds. */
  private final Object @Nullable [] children;

  /**
   * Plain scalars, each after a character that gives its length. One string in place of many spares
   * the garbage collector most of its work on a large file.
   */
  private final String joined;

  /** Where each scalar starts in {@link #joined}; null if there are few enough to count off. */
  private final int @Nullable [] starts;

  /** Null if each child is on the line after the one before. */
  private final int @Nullable [] lines;

  private final int firstLine;
  private final int size;

  /** A list has no keys. Copies the first {@code size} children and lines. */
  YamlCollection(
      Object @Nullable [] keys, boolean indented, Object[] children, int[] lines, int size) {
    this.map = keys != null;
    this.indented = indented;
    this.keys = keys == null ? NO_KEYS : keys;
    this.size = size;
    this.firstLine = size == 0 ? 0 : lines[0];
    boolean consecutive = true;
    boolean plain = true;
    int length = size;
    for (int i = 0; i < size; i++) {
      consecutive &= lines[i] == firstLine + i;
      if (plain && children[i] instanceof String text && text.length() <= LONGEST_JOINED) {
        length += text.length();
      } else {
        plain = false;
      }
    }
    this.lines = consecutive ? null : Arrays.copyOf(lines, size);
    this.children = plain ? null : Arrays.copyOf(children, size);
    this.starts = plain && size > MOST_COUNTED ? new int[size] : null;
    this.joined = plain ? join(children, size, length, starts) : "";
  }

  private static String join(Object[] scalars, int size, int length, int @Nullable [] starts) {
    StringBuilder joined = new StringBuilder(length);
    for (int i = 0; i < size; i++) {
      if (starts != null) {
        starts[i] = joined.length();
      }
      String text = (String) scalars[i];
      joined.append((char) text.length()).append(text);
    }
    return joined.toString();
  }

  static YamlCollection emptyMap() {
    return new YamlCollection(NO_KEYS, false, NO_KEYS, new int[0], 0);
  }

  /** The text of a scalar. */
  static String text(Object scalar) {
    return scalar instanceof Quoted quoted ? quoted.text() : (String) scalar;
  }

  int size() {
    return size;
  }

  Object key(int child) {
    return keys[child];
  }

  Object child(int index) {
    if (children != null) {
      return children[index];
    }
    int start = starts == null ? 0 : starts[index];
    for (int i = 0; starts == null && i < index; i++) {
      start += 1 + joined.charAt(start);
    }
    return joined.substring(start + 1, start + 1 + joined.charAt(start));
  }

  int line(int child) {
    return lines == null ? firstLine + child : lines[child];
  }

  /** The position of a key, or -1. */
  int indexOf(String key) {
    for (int i = 0; i < keys.length; i++) {
      if (text(keys[i]).equals(key)) {
        return i;
      }
    }
    return -1;
  }

  /** Whether two nodes differ at most in the white space inside their scalars. */
  static boolean alike(Object one, Object other) {
    if (one instanceof YamlCollection a && other instanceof YamlCollection b) {
      boolean alike = Arrays.equals(a.keys, b.keys) && a.size() == b.size();
      for (int i = 0; alike && i < a.size(); i++) {
        alike = alike(a.child(i), b.child(i));
      }
      return alike;
    }
    return one.toString().replace(" ", "").equals(other.toString().replace(" ", ""));
  }
}
