package dev.tandem.format.cfn;

import dev.tandem.format.global.GlobalFunctions;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The named and nested parameters of a global function, and their order as plain words. */
final class CfnParameters {
  /** A word, or else a list. */
  private record Item(@Nullable String word, List<Item> items) {}

  private static final Item EMPTY = new Item(null, List.of());

  private final String type;
  private final List<String> fields;
  private final Map<String, Item> given = new HashMap<>();
  private long itemCount;

  /** Reads the parameters of a type. */
  CfnParameters(String keyword, CfnTokens tokens) throws IOException {
    this.type = keyword.toLowerCase(Locale.ROOT);
    this.fields = List.of(signature(keyword).split(" "));
    List<String> names = fields.stream().map(CfnParameters::name).toList();
    tokens.open("the parameters");
    while (!tokens.closes()) {
      String name = tokens.peekWord().toLowerCase(Locale.ROOT);
      if (names.contains(name)) {
        tokens.word("a parameter");
      } else if (given.size() < names.size() && (!tokens.tagged() || names.get(0).equals("cst"))) {
        name = names.get(given.size());
      } else {
        throw new InputException(
            "%s takes %s, but not %s"
                .formatted(type, String.join(", ", names), Spelling.quote(tokens.word("a name"))));
      }
      if (given.put(name, item(tokens, 0)) != null) {
        throw new InputException("the parameter " + name + " is given twice");
      }
    }
  }

  /**
   * The fields in the order of .wcsp. After a colon comes the shape of a list: the width of its
   * rows, {@code rows} for any one width, {@code each} for a word for each variable, or {@code
   * lists} for a list for each.
   */
  private static String signature(String keyword) {
    return switch (keyword.toLowerCase(Locale.ROOT)) {
      case ">=", ">", "<=", "<", "=" -> "cst delta";
      case "disj" -> "cst csty w";
      case "sdisj" -> "cst csty xmax ymax wx wy";
      case "salldiff", "salldiffdp", "salldiffkp", "walldiff", "wsame" -> "metric cost";
      case "alldiff" -> "exceptedvalues:1 deltacosts:2";
      case "gcc" -> "bounds:3 deltacosts:2";
      case "sgcc" -> "metric cost bounds:rows";
      case "sgccdp", "sgcckp", "wgcc", "wsamegcc" -> "metric cost bounds:3";
      case "ssame" -> "cost vars1:1 vars2:1";
      case "samong", "samongdp" -> "metric cost min max values:1";
      case "wamong" -> "metric cost values:1 min max";
      case "wvaramong" -> "metric cost values:1";
      case "wsum", "woverlap" -> "metric cost comparator to";
      case "wvarsum" -> "metric cost comparator";
      case "sregular", "sregulardp" -> "metric cost nb_states starts:1 ends:1 transitions:3";
      case "wregular" -> "nb_states starts:2 ends:2 transitions:4";
      case "knapsack" -> "capacity weights:each";
      case "knapsackv" -> "capacity weightedvalues:3";
      case "clique" -> "rhs values:lists";
      case "wdiverse", "whdiverse", "wtdiverse" -> "distance values:each";
      case "max", "smaxdp" -> "defaultcost tuples:3";
      default -> throw GlobalFunctions.unsupported(keyword);
    };
  }

  private static String name(String field) {
    return field.replaceFirst(":.*", "");
  }

  private Item item(CfnTokens tokens, int depth) throws IOException {
    Limits.NESTING.check(depth);
    Limits.PARAMETERS.check(++itemCount);
    if (!tokens.atOpen()) {
      return new Item(tokens.word("a parameter"), List.of());
    }
    List<Item> items = new ArrayList<>();
    tokens.open("a list");
    while (!tokens.closes()) {
      items.add(item(tokens, depth + 1));
    }
    return new Item(null, items);
  }

  String type() {
    return type;
  }

  /** The parameters as .wcsp would list them for a scope of so many variables. */
  List<String> words(int arity) {
    List<String> words = new ArrayList<>();
    for (String field : fields) {
      String name = name(field);
      if (name.equals(field)) {
        words.add(word(field(name), name));
        continue;
      }
      String shape = field.substring(name.length() + 1);
      List<Item> rows = list(field(name), name);
      if (!shape.equals("each") && !shape.equals("lists")) {
        // ssame states the lengths of both its lists before either.
        words.add(name.equals("vars2") ? 2 : words.size(), Integer.toString(rows.size()));
      } else if (rows.size() != arity) {
        throw new InputException(
            "%s has %d entries for %d variables".formatted(name, rows.size(), arity));
      }
      for (Item row : rows) {
        List<Item> cells =
            shape.equals("1") || shape.equals("each") ? List.of(row) : list(row, name);
        if (shape.equals("lists")) {
          words.add(Integer.toString(cells.size()));
        } else if (cells.size() != width(shape, rows)) {
          throw new InputException(
              "each row of %s must have %d entries".formatted(name, width(shape, rows)));
        }
        cells.forEach(cell -> words.add(word(cell, name)));
      }
    }
    return words;
  }

  private static int width(String shape, List<Item> rows) {
    return switch (shape) {
      case "each" -> 1;
      case "rows" -> rows.get(0).items.size();
      default -> Integer.parseInt(shape);
    };
  }

  /** The last word of each row of a list that {@link #words} has checked. */
  List<String> lastColumn(String name) {
    return field(name).items.stream()
        .map(row -> word(row.items.get(row.items.size() - 1), name))
        .toList();
  }

  private Item field(String name) {
    boolean optional = name.equals("exceptedvalues") || name.equals("deltacosts");
    if (!optional && !given.containsKey(name)) {
      throw new InputException(type + " needs the parameter " + name);
    }
    return given.getOrDefault(name, EMPTY);
  }

  private static String word(Item item, String name) {
    if (item.word == null) {
      throw new InputException(name + " has a list where a single value should be");
    }
    return item.word;
  }

  private static List<Item> list(Item item, String name) {
    if (item.word != null) {
      throw new InputException(
          name + " has " + Spelling.quote(item.word) + " where a list should be");
    }
    return item.items;
  }
}
