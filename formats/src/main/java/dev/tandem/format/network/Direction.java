package dev.tandem.format.network;

/** Each end names an agent, a group or a region. No two of those have one name. */
record Direction(String from, String to) {
  /** Of a schedule that names no link. No name is empty. */
  static final Direction ALL = new Direction("", "");
}
