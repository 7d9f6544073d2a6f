package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** One tab of a headless Chromium with no GPU, driven through its DevTools protocol. */
final class Chromium implements AutoCloseable, WebSocket.Listener {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Process process;
  private final WebSocket socket;
  private final StringBuilder partial = new StringBuilder();
  private final BlockingQueue<JsonNode> answers = new LinkedBlockingQueue<>();
  private final List<String> errors = new CopyOnWriteArrayList<>();

  Chromium(Path profile) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-sync",
                "--disable-background-networking",
                "--disable-component-update",
                "--hide-scrollbars",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile,
                "about:blank"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    process =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
    try {
      socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(findTab(profile), this)
              .join();
      call("Runtime.enable", Map.of());
      call("Log.enable", Map.of());
      call(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 1200, "height", 720, "deviceScaleFactor", 1, "mobile", false));
    } catch (Exception | AssertionError e) {
      close();
      throw e;
    }
  }

  private static URI findTab(Path profile) throws Exception {
    Path port = profile.resolve("DevToolsActivePort");
    Tandem.until(
        "Chromium listens", () -> Files.exists(port) && Files.readAllLines(port).size() > 1);
    URI list = URI.create("http://127.0.0.1:" + Files.readAllLines(port).get(0) + "/json/list");
    List<String> tabs = new ArrayList<>();
    Tandem.until(
        "Chromium has a tab",
        () -> {
          try (InputStream in = list.toURL().openStream()) {
            for (JsonNode target : JSON.readTree(in)) {
              if (target.get("type").asText().equals("page")) {
                tabs.add(target.get("webSocketDebuggerUrl").asText());
              }
            }
          }
          return !tabs.isEmpty();
        });
    return URI.create(tabs.get(0));
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    partial.append(part);
    if (last) {
      try {
        take(JSON.readTree(partial.toString()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  private void take(JsonNode message) {
    if (message.has("id")) {
      answers.add(message);
    } else if (message.get("method").asText().equals("Runtime.exceptionThrown")
        || message.at("/params/entry/source").asText().equals("security")) {
      errors.add(message.toString());
    }
  }

  JsonNode call(String method, Map<String, ?> parameters) throws Exception {
    socket
        .sendText(
            JSON.writeValueAsString(Map.of("id", 1, "method", method, "params", parameters)), true)
        .join();
    JsonNode answer = answers.poll(100, TimeUnit.SECONDS);
    assertThat(answer).as("the answer to " + method).isNotNull();
    assertThat(answer.has("error") || answer.get("result").has("exceptionDetails"))
        .as("%s", answer)
        .isFalse();
    return answer.get("result");
  }

  void open(String url) throws Exception {
    call("Page.navigate", Map.of("url", url));
  }

  JsonNode evaluate(String script) throws Exception {
    return call(
            "Runtime.evaluate",
            Map.of("expression", script, "returnByValue", true, "awaitPromise", true))
        .at("/result/value");
  }

  /** Empty until the element is there. */
  String text(String id) throws Exception {
    return evaluate("document.getElementById('" + id + "')?.textContent ?? ''").asText();
  }

  /** The scripts' exceptions, and what the content policy refused. */
  List<String> errors() {
    return errors;
  }

  void screenshot(String name) throws Exception {
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        Base64.getDecoder().decode(call("Page.captureScreenshot", Map.of()).get("data").asText()));
  }

  @Override
  public void close() {
    List<ProcessHandle> helpers = process.descendants().toList();
    if (socket != null) {
      // Unlike a signal, this lets it remove its own files.
      var unused = socket.sendText("{\"id\": 2, \"method\": \"Browser.close\"}", true);
    }
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join().destroyForcibly();
    helpers.forEach(ProcessHandle::destroyForcibly);
  }
}
