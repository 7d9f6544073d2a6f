package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual's links lead somewhere, and it leaves out no command or flag. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(ROOT);
        Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(top, docs)
          .filter(file -> file.toString().endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  private static List<String> anchors(Path page) throws IOException {
    return prose(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceFirst("#+ ", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-'))
        .toList();
  }

  @Test
  void everyLinkLeadsSomewhereAndEveryPageAndFigureIsLinked() throws IOException {
    List<String> dead = new ArrayList<>();
    Set<Path> linked = new HashSet<>();
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
        Path target =
            link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)).normalize();
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          dead.add(page.getFileName() + ": " + link.group());
        }
        linked.add(target.equals(page) ? ROOT : target);
      }
    }

    assertThat(dead).isEmpty();
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      assertThat(docs.filter(file -> Files.isRegularFile(file) && !linked.contains(file)))
          .isEmpty();
    }
  }

  @Test
  void everyCommandAndFlagIsMentioned() throws IOException {
    StringBuilder manual = new StringBuilder();
    for (Path page : pages()) {
      manual.append(page.endsWith("CHANGELOG.md") ? "" : Files.readString(page));
    }
    List<String> names = new ArrayList<>();
    Main.whole()
        .getSubcommands()
        .forEach(
            (name, command) -> {
              names.add(name);
              command.getCommandSpec().options().stream()
                  .filter(option -> !option.hidden())
                  .forEach(option -> names.add(option.longestName()));
            });

    assertThat(names).contains("solve", "--delay");
    assertThat(
            names.stream()
                .distinct()
                .filter(name -> !Pattern.compile(name + "(?![\\w-])").matcher(manual).find()))
        .isEmpty();
  }
}
