package dev.tandem.format.yaml;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Builds a {@link YamlCollection} from SnakeYAML's events. No tag ever constructs an object. */
final class Composer {
  /** What an anchor names, and how many characters that stands for. */
  record Anchored(Object node, long weight) {}

  private final TextFile file;
  private final StreamReader input;
  private final Parser parser;
  private final Map<String, Anchored> anchors;
  private final List<OpenCollection> open = new ArrayList<>();
  private final @Nullable String[] recent = new String[1 << 12];
  private long weight;
  private long aliased;

  private Composer(TextFile file, Reader text, Map<String, Anchored> anchors) {
    this.file = file;
    this.anchors = anchors;
    this.input =
        new StreamReader(text) {
          // SnakeYAML's look-ahead takes time quadratic in its length.
          @Override
          public int peek(int index) {
            Limits.WORD.check(index);
            return super.peek(index);
          }
        };
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    this.parser = new ParserImpl(input, options);
  }

  /** {@code anchors} holds those of earlier files, and gains this file's. */
  static Object compose(TextFile file, Map<String, Anchored> anchors) {
    try {
      return file.read(text -> new Composer(file, text, anchors).document());
    } catch (InputException e) {
      if (!String.valueOf(e.getMessage()).contains("(TAB)")) {
        throw e;
      }
      return withTabs(file, anchors, e);
    }
  }

  /** YAML forbids tabs, but they are harmless if every usual width that parses means the same. */
  private static Object withTabs(
      TextFile file, Map<String, Anchored> anchors, InputException refusal) {
    String text = file.text();
    Object agreed = null;
    InputException failure = refusal;
    for (int width : new int[] {8, 4, 2}) {
      Object tree;
      try {
        tree = file.read(unused -> new Composer(file, expand(text, width), anchors).document());
      } catch (InputException e) {
        failure = e;
        continue;
      }
      if (agreed != null && !YamlCollection.alike(agreed, tree)) {
        throw file.error(
            (int) text.substring(0, text.indexOf('\t') + 1).lines().count(),
            "tabs and spaces are mixed, and the meaning depends on a tab's width. Use spaces");
      }
      agreed = agreed == null ? tree : agreed;
    }
    if (agreed == null) {
      throw failure;
    }
    return agreed;
  }

  private static Reader expand(String text, int width) {
    StringBuilder spaced = new StringBuilder();
    int lineStart = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\t') {
        spaced.append(" ".repeat(width - (spaced.length() - lineStart) % width));
      } else {
        spaced.append(c);
        lineStart = c == '\n' ? spaced.length() : lineStart;
      }
    }
    return new StringReader(spaced.toString());
  }

  private Object document() throws IOException {
    try {
      Object root = "";
      parser.getEvent();
      while (!parser.checkEvent(Event.ID.StreamEnd)) {
        int line = line(parser.getEvent());
        Object document = node(parser.getEvent(), 0);
        parser.getEvent();
        if (!document.equals("")) {
          if (!root.equals("")) {
            throw file.error(line, "a second YAML document starts here. Keep one to a file");
          }
          root = document;
        }
      }
      return root;
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? input.getLine() : e.getProblemMark().getLine();
      String context = e.getContext() == null ? "" : e.getContext() + ", ";
      String complaint = (context + e.getProblem()).replace('\n', ' ');
      throw file.error(line + 1, "not valid YAML: " + complaint + SyntaxHints.remedy(complaint));
    } catch (ReaderException e) {
      String text = file.text();
      throw file.error(
          (int) text.substring(0, text.indexOf(e.getCodePoint()) + 1).lines().count(),
          "YAML does not allow the character U+%04X".formatted(e.getCodePoint()));
    } catch (YAMLException | IllegalArgumentException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw file.error(input.getLine() + 1, "not valid YAML: " + Spelling.brief(e));
    } catch (InputException e) {
      throw file.locate(input.getLine() + 1, e);
    }
  }

  private static int line(Event event) {
    return event.getStartMark().getLine() + 1;
  }

  private Object node(Event event, int depth) {
    Limits.NESTING.check(depth);
    String anchor = ((NodeEvent) event).getAnchor();
    if (event instanceof AliasEvent) {
      Anchored target = anchors.get(anchor);
      if (target == null) {
        throw file.error(
            line(event),
            "the alias *"
                + Spelling.brief(anchor)
                + " has no anchor yet. If it is a name, put it in quotes");
      }
      weight += target.weight();
      aliased += target.weight();
      Limits.ALIASED.check(aliased);
      if (target.node() instanceof YamlCollection collection) {
        collection.aliased = true;
      }
      return target.node();
    }
    long before = weight++;
    Object node;
    if (event instanceof ScalarEvent scalar) {
      node = scalar(scalar);
    } else {
      checkTag(((CollectionStartEvent) event).getTag(), event);
      while (open.size() <= depth) {
        open.add(new OpenCollection());
      }
      boolean map = event.is(Event.ID.MappingStart);
      if (map) {
        readEntries(open.get(depth), depth);
      } else {
        readItems(open.get(depth), depth);
      }
      node = open.get(depth).close(map, event.getStartMark().getColumn() > 0);
    }
    if (anchor != null) {
      anchors.put(anchor, new Anchored(node, weight - before));
    }
    return node;
  }

  private void checkTag(@Nullable String tag, Event event) {
    String known = "tag:yaml.org,2002:(python/)?(str|unicode|int|float|bool|null|seq|tuple|map)";
    if (tag != null && !tag.matches(known)) {
      throw file.error(
          line(event), "the tag " + Spelling.quote(tag) + " is not read. Write a plain value");
    }
  }

  private Object scalar(ScalarEvent event) {
    String tag = event.getTag();
    checkTag(tag, event);
    String text = event.getValue();
    weight += text.length();
    if (tag == null ? !event.isPlain() : tag.endsWith("str") || tag.endsWith("unicode")) {
      return new YamlCollection.Quoted(text);
    }
    if (tag != null
        && tag.endsWith("float")
        && text.matches("[-+]?[0-9.]{1,99}([eE][-+]?\\d\\d?)?")) {
      // Spelled so that it is a decimal without its tag, which 010 and 1e3 are not.
      BigDecimal number = new BigDecimal(text);
      return number.setScale(Math.max(1, number.scale())).toPlainString();
    }
    return text;
  }

  /** The keys of small maps repeat, so most of them can share one string. */
  private String shared(String text) {
    int slot = text.hashCode() & (recent.length - 1);
    String seen = recent[slot];
    if (seen != null && seen.equals(text)) {
      return seen;
    }
    recent[slot] = text;
    return text;
  }

  private void readItems(OpenCollection list, int depth) {
    for (Event item = parser.getEvent(); !item.is(Event.ID.SequenceEnd); item = parser.getEvent()) {
      list.add(node(item, depth + 1), line(item));
    }
  }

  private void readEntries(OpenCollection map, int depth) {
    Object merged = null;
    int mergeLine = 0;
    for (Event at = parser.getEvent(); !at.is(Event.ID.MappingEnd); at = parser.getEvent()) {
      int line = line(at);
      Object key = node(at, depth + 1);
      if (key instanceof YamlCollection) {
        throw file.error(line, "a key must be a name or a number, not a list or a map");
      }
      boolean merges = key.equals("<<");
      int first = merges ? mergeLine : map.lineOf(YamlCollection.text(key));
      if (first != 0) {
        throw file.error(
            line,
            "duplicate key %s (first on line %d). Merge the two or remove one"
                .formatted(Spelling.quote(YamlCollection.text(key)), first));
      }
      Object value = node(parser.getEvent(), depth + 1);
      if (merges) {
        merged = value;
        mergeLine = line;
      } else {
        boolean small = map.size() < recent.length;
        map.put(small && key instanceof String plain ? shared(plain) : key, value, line);
      }
    }
    if (merged instanceof YamlCollection list && !list.map) {
      for (int i = 0; i < list.size(); i++) {
        merge(list.child(i), map, mergeLine);
      }
    } else if (merged != null) {
      merge(merged, map, mergeLine);
    }
  }

  private void merge(Object source, OpenCollection map, int line) {
    if (!(source instanceof YamlCollection other) || !other.map) {
      throw file.error(line, "<< can merge only maps");
    }
    for (int i = 0; i < other.size(); i++) {
      if (map.lineOf(YamlCollection.text(other.key(i))) == 0) {
        map.put(other.key(i), other.child(i), other.line(i));
      }
    }
  }
}
