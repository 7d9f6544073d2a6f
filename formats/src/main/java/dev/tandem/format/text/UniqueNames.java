package dev.tandem.format.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.HashMap;
import java.util.Map;
import org.apiguardian.api.API;

/** Hands out names that differ from one another, for formats that look things up by name. */
@API(status = INTERNAL)
public final class UniqueNames {
  private final Map<String, Integer> uses = new HashMap<>();

  /** The wanted name if it is free, and otherwise that name with a number. */
  public String unique(String wanted) {
    String name = wanted;
    while (uses.putIfAbsent(name, 1) != null) {
      name = wanted + "_" + uses.merge(wanted, 1, Integer::sum);
    }
    return name;
  }
}
