package dev.tandem.format.yaml;

/** How to mend what YAML's parser complains of, which is mostly text that needs quotes. */
final class SyntaxHints {
  private SyntaxHints() {}

  /** A sentence to append to the parser's words, or nothing. */
  static String remedy(String complaint) {
    if (complaint.contains("(TAB)")) {
      return "";
    }
    if (complaint.contains("character '`'")) {
      return ". If the file was pasted from Markdown, remove the lines with ```";
    }
    if (complaint.contains("mapping values are not allowed")) {
      return ". Put a value that holds ': ' in quotes, or check the indentation";
    }
    if (complaint.contains("cannot start any token")
        || complaint.contains("while scanning an alias")
        || complaint.contains("while scanning an anchor")
        || complaint.contains("while scanning a block scalar")) {
      return ". Put a name that starts with a sign such as @, %, * or > in quotes";
    }
    if (complaint.contains("while parsing a flow")) {
      return ". Inside [ ] or { }, put a value that holds a comma, a colon, # or a bracket in"
          + " quotes, and check that each bracket is closed";
    }
    if (complaint.contains("expected <block end>")) {
      return ". Check the indentation. A value that starts with a quote or a bracket must be in"
          + " quotes as a whole";
    }
    return "";
  }
}
