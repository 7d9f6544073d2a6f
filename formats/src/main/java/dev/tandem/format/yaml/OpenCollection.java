package dev.tandem.format.yaml;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A list or map while it is being read. One serves each depth of a file in turn, since a large file
 * has millions of small maps and growing each of them would cost as much as parsing it.
 */
final class OpenCollection {
  private static final int SMALL_INDEX = 256;
  private static final int LONGEST_CHAIN = 32;

  private Object[] keys = new Object[16];
  private Object[] children = new Object[16];
  private int[] lines = new int[16];
  private int[] hashes = new int[16];
  private int size;

  /** Chains of keys by hash. A link is a position plus one, and zero ends the chain. */
  private int[] index = new int[SMALL_INDEX];

  private int[] next = new int[16];

  /** The lines of keys whose hashes crowd one part of the index. */
  private @Nullable Map<String, Integer> crowded;

  /** Maps at one depth tend to have the same keys, and then share them. */
  private Object[] lastKeys = {};

  /** The line of the entry that has this key, or zero. */
  int lineOf(String key) {
    int hash = key.hashCode();
    for (int link = index[slot(hash)]; link > 0; link = next[link - 1]) {
      if (hashes[link - 1] == hash && YamlCollection.text(keys[link - 1]).equals(key)) {
        return lines[link - 1];
      }
    }
    return crowded == null ? 0 : crowded.getOrDefault(key, 0);
  }

  private int slot(int hash) {
    return (hash ^ (hash >>> 16)) & (index.length - 1);
  }

  int size() {
    return size;
  }

  void put(Object key, Object child, int line) {
    add(child, line);
    keys[size - 1] = key;
    hashes[size - 1] = YamlCollection.text(key).hashCode();
    if (size > index.length) {
      index = new int[4 * index.length];
      for (int position = 0; position < size - 1; position++) {
        enter(position);
      }
    }
    enter(size - 1);
  }

  private void enter(int position) {
    int slot = slot(hashes[position]);
    int length = 0;
    for (int link = index[slot]; link > 0; link = next[link - 1]) {
      length++;
    }
    if (length < LONGEST_CHAIN) {
      next[position] = index[slot];
      index[slot] = position + 1;
      return;
    }
    crowded = crowded == null ? new HashMap<>() : crowded;
    crowded.put(YamlCollection.text(keys[position]), lines[position]);
  }

  void add(Object child, int line) {
    if (size == children.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      children = Arrays.copyOf(children, 2 * size);
      lines = Arrays.copyOf(lines, 2 * size);
      hashes = Arrays.copyOf(hashes, 2 * size);
      next = Arrays.copyOf(next, 2 * size);
    }
    children[size] = child;
    lines[size++] = line;
  }

  /** Hands over what was added, and starts afresh. */
  YamlCollection close(boolean map, boolean indented) {
    if (map && !Arrays.equals(keys, 0, size, lastKeys, 0, lastKeys.length)) {
      lastKeys = Arrays.copyOf(keys, size);
    }
    YamlCollection closed =
        new YamlCollection(map ? lastKeys : null, indented, children, lines, size);
    if (index.length > SMALL_INDEX) {
      index = new int[SMALL_INDEX];
    } else if (map) {
      Arrays.fill(index, 0);
    }
    size = 0;
    crowded = null;
    return closed;
  }
}
