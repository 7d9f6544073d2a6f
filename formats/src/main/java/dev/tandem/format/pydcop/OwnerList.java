package dev.tandem.format.pydcop;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.YamlNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** A map from each agent to what it hosts, as in {@code must_host} and {@code distribution}. */
final class OwnerList {
  private OwnerList() {}

  /**
   * The item that gives each variable away; its key is the owner.
   *
   * @param ownerless the other names that such a list may hold, which are mostly constraints
   */
  static Map<String, YamlNode> read(
      String section,
      Iterable<YamlNode> agents,
      Set<String> variables,
      Predicate<String> ownerless) {
    Map<String, YamlNode> owners = new HashMap<>();
    for (YamlNode agent : agents) {
      for (YamlNode item : agent.items()) {
        if (!item.isScalar()) {
          throw item.error(
              "%s should give %s a list of names, such as [x, y]"
                  .formatted(section, Spelling.brief(agent.key())));
        }
        String name = item.text();
        if (variables.contains(name)) {
          YamlNode other = owners.put(name, item);
          if (other != null && !other.key().equals(agent.key())) {
            throw item.error(
                "%s gives %s to both %s and %s"
                    .formatted(
                        section,
                        Spelling.brief(name),
                        Spelling.brief(other.key()),
                        Spelling.brief(agent.key())));
          }
        } else if (!ownerless.test(name)) {
          throw item.error(
              "%s names %s, which is neither a variable nor a constraint%s"
                  .formatted(section, Spelling.brief(name), Spelling.hint(name, variables)));
        }
      }
    }
    return owners;
  }
}
