package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Variable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Measures large answers as headless Chromium lays them out. */
@Tag("extra")
@Tag("browser")
class AnswerBrowserTest {
  private static final String PROBE =
      """
      (() => {
        const box = element => element.getBoundingClientRect();
        const all = selector => [...document.querySelectorAll(selector)];
        const overlaps = elements => elements.map(box).flatMap((a, i, boxes) => boxes.slice(0, i).filter(b =>
          Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1)).length;
        const light = colour => colour.match(/[\\d.]+/g).slice(0, 3).reduce((sum, part) => sum + +part, 0) / 3;
        const paper = element => {
          const colour = getComputedStyle(element).backgroundColor;
          return colour === 'rgba(0, 0, 0, 0)' ? paper(element.parentElement) : colour;
        };
        const top = text => box(all('h2').find(heading => heading.textContent === text)).top + scrollY;
        return {
          starts: top('The answer'),
          ends: top('The constraint graph'),
          paper: light(paper(document.body)),
          overflows: document.documentElement.scrollWidth > innerWidth,
          foreign: all('img, script').length,
          overprinted: overlaps(all('.axis span').filter(tick => tick.closest('.profile')))
            + all('.box .axis').map(axis => overlaps([...axis.querySelectorAll('span')])).reduce((a, b) => a + b, 0)
            + overlaps(all('.task')) + overlaps(all('figure text')),
          cut: all('.grid td').filter(cell => cell.scrollWidth > cell.clientWidth).length
            + all('.task bdi').filter(label => box(label).top < box(label.parentElement).bottom - 1
                && box(label).width > box(label.parentElement).width).length,
          faint: all('td, th, .task, .name, .key').filter(element =>
            Math.abs(light(getComputedStyle(element).color) - light(paper(element))) < 100).length,
        };
      })()
      """;

  @TempDir Path folder;

  private Path reportOfStart(Path problem, String name) throws Exception {
    Path start = folder.resolve(name + ".json");
    new ObjectMapper()
        .writeValue(
            start.toFile(),
            ProblemFiles.read(problem).variables().stream()
                .collect(
                    Collectors.toMap(
                        Variable::name, one -> one.domain().value(one.initial().orElse(0)))));
    Tandem.Outcome outcome =
        Tandem.run(
            "evaluate", problem, "--assignment", start, "--up-to=1", "--out", folder.resolve(name));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return folder.resolve(name + "/report.html");
  }

  @Test
  void largeAnswersStayReadableOnADeskAndOnADarkPhone() throws Exception {
    List<Path> reports =
        List.of(
            reportOfStart(AnswerProblems.rota(folder, 20, 84), "twelve-weeks"),
            reportOfStart(AnswerProblems.rota(folder, 600, 12), "many-owners"),
            reportOfStart(AnswerProblems.shop(folder, 12), "shop"),
            reportOfStart(AnswerProblems.shop(folder, 200), "crowded-shop"),
            reportOfStart(AnswerProblems.knapsack(folder, 2000), "knapsack"));
    try (Chromium browser = new Chromium(folder.resolve("profile"))) {
      for (Path report : reports) {
        assertThat(Files.size(report)).isLessThan(600_000);
        String url = report.toUri().toString();
        browser.open(url);
        Tandem.until(
            "the page has loaded",
            () ->
                browser
                    .evaluate("document.readyState + location.href")
                    .asText()
                    .equals("complete" + url));
        for (boolean phone : List.of(false, true)) {
          browser.call(
              "Emulation.setDeviceMetricsOverride",
              Map.of(
                  "width",
                  phone ? 390 : 1280,
                  "height",
                  900,
                  "deviceScaleFactor",
                  1,
                  "mobile",
                  false));
          browser.call(
              "Emulation.setEmulatedMedia",
              Map.of(
                  "features",
                  List.of(
                      Map.of("name", "prefers-color-scheme", "value", phone ? "dark" : "light"))));
          String name =
              "answer-" + report.getName(report.getNameCount() - 2) + (phone ? "-phone" : "");
          browser.screenshot(name);
          JsonNode found = browser.evaluate(PROBE);
          assertThat(found.get("starts").asInt()).as(name).isLessThan(400);
          assertThat(found.get("ends").asInt()).as(name).isLessThan(4000);
          assertThat(found.get("paper").asInt() < 128).as(name).isEqualTo(phone);
          for (String fault : List.of("overflows", "foreign", "overprinted", "cut", "faint")) {
            assertThat(found.get(fault).asInt()).as(name + " " + fault).isZero();
          }
        }
      }
      assertThat(browser.errors()).isEmpty();
    }
  }
}
