package dev.tandem.experiment;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.store.Variant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One combination of an entry's settings, of which any can be a list.
 *
 * @param chosen one value for each key
 * @param swept the keys that had a list
 */
record Sweep(Map<String, YamlNode> chosen, Set<String> swept) {
  /** Every combination. The last setting changes fastest. */
  static List<Sweep> over(List<YamlNode> settings) {
    Set<String> swept =
        settings.stream().filter(YamlNode::isList).map(YamlNode::key).collect(Collectors.toSet());
    List<Sweep> combinations = List.of(new Sweep(Map.of(), swept));
    for (YamlNode setting : settings) {
      List<YamlNode> values = setting.isList() ? PlanReader.nonEmpty(setting) : List.of(setting);
      if ((long) combinations.size() * values.size() > PlanReader.MOST_RUNS) {
        throw PlanReader.tooManyRuns(setting);
      }
      Set<String> seen = new HashSet<>();
      for (YamlNode value : values) {
        if (!seen.add(Variant.canonical(value.text()))) {
          throw value.error(
              "%s lists %s twice".formatted(value.key(), Spelling.quote(value.text())));
        }
      }
      combinations =
          combinations.stream().flatMap(before -> values.stream().map(before::with)).toList();
    }
    return combinations;
  }

  /** How many combinations there are. */
  static double count(List<YamlNode> settings) {
    return settings.stream()
        .mapToDouble(setting -> setting.isList() ? PlanReader.nonEmpty(setting).size() : 1)
        .reduce(1, (product, size) -> product * size);
  }

  /** The settings with these keys, each from the first of the maps that has it. */
  static List<YamlNode> settings(List<YamlNode> maps, String... keys) {
    return Stream.of(keys)
        .flatMap(
            key ->
                maps.stream()
                    .filter(YamlNode::isMap)
                    .flatMap(map -> map.find(key).stream())
                    .limit(1))
        .toList();
  }

  private Sweep with(YamlNode value) {
    Map<String, YamlNode> more = new LinkedHashMap<>(chosen);
    more.put(value.key(), value);
    return new Sweep(more, swept);
  }

  Optional<YamlNode> find(String key) {
    return Optional.ofNullable(chosen.get(key));
  }

  /** A whole number above zero. */
  OptionalInt count(String key) {
    return find(key).stream().mapToInt(value -> value.integer(1, Integer.MAX_VALUE)).findFirst();
  }

  OptionalDouble decimal(String key) {
    return find(key).stream().mapToDouble(YamlNode::number).findFirst();
  }

  /** As the plan spells them. */
  Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    chosen.forEach((key, value) -> texts.put(key, value.text()));
    return texts;
  }

  /** The swept values, but for those that a label shows in another way. */
  Map<String, String> sweptTexts(String... except) {
    Map<String, String> texts = texts();
    texts.keySet().retainAll(swept);
    texts.keySet().removeAll(Set.of(except));
    return texts;
  }

  /** Whether each key is swept, by the name of its column. */
  Map<String, Boolean> given(UnaryOperator<String> column) {
    Map<String, Boolean> given = new LinkedHashMap<>();
    chosen.keySet().forEach(key -> given.put(column.apply(key), swept.contains(key)));
    return given;
  }
}
