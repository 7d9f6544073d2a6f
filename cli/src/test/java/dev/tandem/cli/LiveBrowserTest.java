package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows real commands in headless Chromium, and leaves screenshots in target/screenshots. */
@Tag("extra")
@Tag("browser")
class LiveBrowserTest {
  private static final String CURVE_POINTS =
      "document.querySelector('#curve .best')?.__data__?.length ?? 0";

  @TempDir Path folder;
  private Chromium browser;

  @BeforeEach
  void startBrowser() throws Exception {
    browser = new Chromium(folder.resolve("profile"));
  }

  @AfterEach
  void nothingWentWrongOrCameFromElsewhere() throws Exception {
    try (Chromium used = browser) {
      assertThat(used.errors()).isEmpty();
      assertThat(
              used.evaluate(
                  "performance.getEntriesByType('resource').filter(r => !r.name.startsWith(location.origin))"))
          .isEmpty();
      assertThat(used.evaluate("document.documentElement.scrollWidth <= innerWidth").asBoolean())
          .isTrue();
    }
  }

  private Tandem.Running watch(String flags, Object... first) throws Exception {
    List<Object> args = new ArrayList<>(List.of(first));
    args.addAll(List.of((flags + " --live --live-wait 200s").split(" ")));
    Tandem.Running command = Tandem.start(folder, args.toArray());
    try {
      browser.open(LiveFlagsTest.urlOf(command));
    } catch (Exception | AssertionError e) {
      command.close();
      throw e;
    }
    return command;
  }

  private Path generate(String arguments, String extension) {
    Path file = folder.resolve("problem." + extension);
    assertThat(
            Tandem.run((Object[]) ("generate --seed 3 --out=" + file + " " + arguments).split(" "))
                .status())
        .isZero();
    return file;
  }

  private int curvePoints() throws Exception {
    return browser.evaluate(CURVE_POINTS).asInt();
  }

  private double secondsAtWork() throws Exception {
    for (JsonNode metric : browser.call("Performance.getMetrics", Map.of()).get("metrics")) {
      if (metric.get("name").asText().equals("TaskDuration")) {
        return metric.get("value").asDouble();
      }
    }
    throw new AssertionError("Chromium gave no TaskDuration");
  }

  /** The command has ended by the time that the page is read. */
  private JsonNode endsAtTheResult(Tandem.Running command) throws Exception {
    Tandem.Outcome outcome = command.await();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    JsonNode result = outcome.json();
    assertThat(browser.text("phase")).contains(result.get("status").asText());
    assertThat(browser.text("cost")).isEqualTo(result.get("cost").asText());
    assertThat(browser.text("messages").replace(",", ""))
        .isEqualTo(result.get("end_messages").asText());
    // The height of the curve's end, read off the drawn axis as a person would.
    String readOff =
        """
        (() => {
          const ticks = [...document.querySelectorAll('#curve .y .tick')];
          const heights = ticks.map(tick => tick.transform.baseVal[0].matrix.f - 0.5);
          const path = document.querySelector('#curve .best');
          const end = path.getPointAtLength(path.getTotalLength()).y;
          return Math.abs(d3.scaleLinear(ticks.map(tick => tick.__data__), heights)(%s) - end);
        })()
        """;
    assertThat(browser.evaluate(readOff.formatted(result.get("cost"))).asDouble(99))
        .isLessThan(0.1);
    return result;
  }

  /** Its screenshot "live" is the README's. */
  @Test
  void theCurveGrowsDuringARunOnSeveralJvms() throws Exception {
    Path problem = generate("scale-free --agents 70 --degree 4 --domain 5", "yaml");
    try (Tandem.Running command =
        watch("--nodes 4 --delay uniform:200ms --seed 1 --json", "solve", problem)) {
      Set<Integer> lengths = new LinkedHashSet<>();
      Tandem.until(
          "the run is in its tail",
          () -> {
            if (browser.text("phase").equals("running")) {
              lengths.add(curvePoints());
            }
            return lengths.stream().anyMatch(length -> length >= 48)
                || !command.process().isAlive();
          });
      browser.screenshot("live");
      assertThat(List.copyOf(lengths)).hasSizeGreaterThan(3).isSorted();
      JsonNode result = endsAtTheResult(command);
      assertThat(browser.text("nodes")).contains(result.get("nodes").findValuesAsText("address"));
      assertThat(browser.text("nodes-name")).isEqualTo("4 nodes, 0 faults");
      browser.screenshot("live-ended");
    }
  }

  @Test
  void aKilledNodeIsShownWithItsFault() throws Exception {
    try (Tandem.Running command =
        watch(
            "--nodes 3 --algorithm dsa --delay uniform:50ms --warm-up 0s --timeout 6s --json",
            "solve",
            "../examples/wifi.yaml")) {
      Tandem.until("agents move", () -> curvePoints() > 2);
      command.process().children().findFirst().orElseThrow().destroyForcibly();
      Tandem.until("the fault is shown", () -> !browser.text("faults").isEmpty());
      assertThat(endsAtTheResult(command).get("recoveries").asInt()).isEqualTo(1);
      assertThat(browser.text("nodes-name")).isEqualTo("2 nodes, 1 fault");
      assertThat(browser.text("nodes")).containsOnlyOnce("left the run");
      assertThat(
              browser.evaluate("document.querySelector('#load .thin').getAttribute('d')").asText())
          .as("the line of messages in flight has a gap")
          .matches("M[^M]+M.+");
      browser.screenshot("live-fault");
    }
  }

  @Test
  void theLossOfTheLastNodeIsShown() throws Exception {
    try (Tandem.Running command =
        watch(
            "--mode process --nodes 1 --algorithm dsa --delay uniform:50ms --warm-up 0s --timeout 100s --out "
                + folder.resolve("out"),
            "solve",
            "../examples/wifi.yaml")) {
      Tandem.until("agents move", () -> curvePoints() > 2);
      command.process().children().forEach(ProcessHandle::destroyForcibly);
      assertThat(command.await().status()).isEqualTo(1);
    }
    assertThat(browser.text("phase")).isEqualTo("failed");
    assertThat(browser.text("nodes-name")).isEqualTo("0 nodes, 1 fault");
    assertThat(browser.text("nodes")).contains("left the run");
    assertThat(browser.text("report")).endsWith(folder.resolve("out/report.html").toString());
    browser.screenshot("live-last-node");
  }

  /** Each time axis lies within its chart, and near its foot. */
  private boolean axesFit() throws Exception {
    return browser
        .evaluate(
            """
            ['curve', 'load'].every(id => {
              const foot = selector => document.querySelector(selector).getBoundingClientRect().bottom;
              const spare = foot(`#${id}`) - foot(`#${id} .x`);
              return spare > -1 && spare < 10;
            })
            """)
        .asBoolean();
  }

  @Test
  void thePageStaysReadableInAnyThemeWidthAndScript() throws Exception {
    Path problem =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
            name: a rota for the second floor
            objective: min
            domains: {d: {values: [אבג, דהו]}}
            variables: {אחד: {domain: d, initial_value: אבג}, y: {domain: d, initial_value: אבג}}
            constraints:
              apart: {type: extensional, variables: [אחד, y], default: 9, values: {1: דהו אבג}}
            """);
    try (Tandem.Running command =
        watch(
            "--algorithm dsa --delay uniform:50ms --warm-up 0s --timeout 100s --seed 1",
            "solve",
            problem)) {
      Tandem.until("an agent moves", () -> browser.text("latest").contains("→"));
      command.process().destroyForcibly();
      Tandem.until("the page notices", () -> browser.text("phase").equals("disconnected"));
    }
    Tandem.until("the axes make way for the banner", this::axesFit);

    String lefts =
        """
        ['א', '→', 'ד'].map(letter => {
          const text = document.querySelector('#latest tr:last-child td:nth-child(2)').firstChild;
          const range = new Range();
          range.setStart(text, text.data.indexOf(letter));
          range.setEnd(text, text.data.indexOf(letter) + 1);
          return range.getBoundingClientRect().left;
        })
        """;
    assertThat(browser.evaluate(lefts).valueStream().map(JsonNode::asDouble).toList()).isSorted();

    String tips =
        """
        (() => {
          const widths = new Map();
          const box = graph.getBoundingClientRect();
          for (let x = box.left; x < box.right; x += 10) for (let y = box.top; y < box.bottom; y += 10) {
            graph.dispatchEvent(new PointerEvent('pointermove', {clientX: x, clientY: y}));
            const own = tip.getBoundingClientRect();
            if (tip.hidden) continue;
            if (own.left < box.left || own.right > box.right + 1 || own.bottom > box.bottom + 1) return 'outside';
            if (Math.abs((widths.get(tip.textContent) ?? own.width) - own.width) > 1) return 'squeezed';
            widths.set(tip.textContent, own.width);
          }
          return `${widths.size} whole`;
        })()
        """;
    assertThat(browser.evaluate(tips).asText()).isEqualTo("2 whole");

    // The middle of the canvas is on the one link.
    String link =
        "graph.getContext('2d').getImageData(graph.width / 2 - 2, graph.height / 2 - 2, 5, 5).data.filter((level, i) => i % 4 === 0).reduce((a, b) => Math.max(a, b))";
    assertThat(browser.evaluate(link).asInt()).isBetween(1, 100);
    browser.call(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
    Tandem.until("the link is light on dark", () -> browser.evaluate(link).asInt() > 200);
    assertThat(browser.text("graph-note")).contains("Bolder links").doesNotContain("Darker");

    browser.call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 390, "height", 1300, "deviceScaleFactor", 1, "mobile", false));
    Tandem.until("the axes fit a phone", this::axesFit);
    assertThat(
            browser
                .evaluate("[problem, setting].every(part => part.scrollWidth <= part.clientWidth)")
                .asBoolean())
        .isTrue();
    assertThat(browser.evaluate(tips).asText()).isEqualTo("2 whole");
    browser.screenshot("live-narrow-dark");
  }

  @Test
  void namesWithMarkupStayText() throws Exception {
    Path problem =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
        name: </title><b>bold</b> & co
        objective: min
        domains: {d: {values: [<img/src=x>, <a>, c]}}
        variables:
          <script>x</script>: {domain: d, initial_value: c}
          y: {domain: d, initial_value: c}
          z: {domain: d, initial_value: c}
        constraints:
          clash:
            type: extensional
            variables: [<script>x</script>, y]
            default: 9
            values: {1: <img/src=x> <a>, 4: c <a>}
          never:
            type: extensional
            variables: [<script>x</script>, y, z]
            default: .inf
            values: {.inf: c c c}
        """);
    try (Tandem.Running command = watch("--mode sim --seed 1 --json", "solve", problem)) {
      endsAtTheResult(command);
    }
    assertThat(browser.text("phase")).startsWith("not feasible");
    assertThat(browser.text("problem")).isEqualTo("</title><b>bold</b> & co");
    assertThat(browser.text("latest")).contains("<script>x</script>", "<img/src=x>");
    assertThat(browser.text("values")).contains("<img/src=x>", "<a>");
    String hover =
        """
        (() => {
          const tips = new Set();
          const box = graph.getBoundingClientRect();
          for (let x = box.left; x < box.right; x += 20) for (let y = box.top; y < box.bottom; y += 20) {
            graph.dispatchEvent(new PointerEvent('pointermove', {clientX: x, clientY: y}));
            tips.add(tip.textContent);
          }
          return [...tips].join();
        })()
        """;
    assertThat(browser.evaluate(hover).asText()).contains("<script>x</script> = <img/src=x>");
    assertThat(
            browser
                .evaluate("document.body.querySelectorAll('script, img, b, a').length")
                .asInt(-1))
        .isZero();
    browser.screenshot("live-markup");
  }

  /** A page that could not keep up would have its thread at work all the time, on any machine. */
  @Test
  void tenThousandAgentsLeaveThePageResponsive() throws Exception {
    Path problem = generate("coloring --agents 10000 --degree 6", "wcsp");
    try (Tandem.Running command =
        watch(
            "--algorithm dsa --delay uniform:400ms --warm-up 0s --timeout 6s --json",
            "solve",
            problem)) {
      Tandem.until("agents move", () -> curvePoints() > 100);
      browser.call("Performance.enable", Map.of("timeDomain", "threadTicks"));
      long before = System.nanoTime();
      browser.evaluate("document.getElementById('log').click()");
      assertThat(browser.text("phase")).isEqualTo("running");
      String cost = browser.text("cost");
      Tandem.until("the cost changes again", () -> !browser.text("cost").equals(cost));
      browser.screenshot("live-large");
      endsAtTheResult(command);
      double busy = secondsAtWork() / ((double) (System.nanoTime() - before) / 1e9);
      System.out.printf(
          "With 10,000 agents, the page's thread worked %.0f%% of the time%n", 100 * busy);
      assertThat(busy).isStrictlyBetween(0.0, 0.5);
    }
    assertThat(browser.text("graph-note")).startsWith("10,000 variables");
    assertThat(curvePoints()).isLessThan(1010);
    assertThat(browser.evaluate("document.querySelectorAll('*').length").asInt())
        .isBetween(100, 400);
  }

  @Test
  void aStudyShowsItsRunsDoneAndLeft() throws Exception {
    Path plan =
        Files.writeString(
            folder.resolve("plan.yaml"),
            """
        seeds: 2
        timeout: 2s
        mode: [sim, embedded]
        warm_up: 0s
        problems: ['%s']
        algorithms: [{name: <b>ours</b>, algorithm: lamdls2}, dsa]
        delays: [uniform:20ms]
        """
                .formatted(Path.of("../examples/meetings.yaml").toAbsolutePath()));
    try (Tandem.Running command =
        watch("--jobs 2", "experiment", plan, "--out", folder.resolve("out"))) {
      Tandem.until(
          "a wall-clock run is shown",
          () -> browser.text("setting").contains("embedded") && curvePoints() > 2);
      assertThat(browser.text("tally"))
          .containsPattern(
              "4 runs done, 4 left|5 runs done, 3 left|6 runs done, 2 left|7 runs done, 1 left");
      browser.screenshot("live-study");
      assertThat(command.await().status()).isZero();
    }
    assertThat(browser.text("tally")).isEqualTo("8 runs done, 0 left");
    assertThat(browser.text("phase")).isEqualTo("study done");
    assertThat(browser.text("finished")).contains("<b>ours</b>");
    assertThat(browser.text("report")).endsWith(folder.resolve("out/report.html").toString());
  }
}
