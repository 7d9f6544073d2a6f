package dev.tandem.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveFlagsTest {
  private static final Pattern URL = Pattern.compile("the live page is at (\\S+)\\R");
  private static final String SOLVE = "solve --mode sim --delay uniform:5ms --seed 1 --json ";
  private static final String WIFI = "../examples/wifi.yaml";

  @TempDir Path folder;

  static String urlOf(Tandem.Running command) throws Exception {
    Tandem.until(
        "the page is served",
        () -> URL.matcher(Files.readString(command.err())).find() || !command.process().isAlive());
    String said = Files.readString(command.err());
    Matcher url = URL.matcher(said);
    assertThat(url.find()).as(said).isTrue();
    return url.group(1);
  }

  private static Tandem.Outcome solve(String arguments) {
    return Tandem.run((Object[]) (SOLVE + arguments.replace("FILE", WIFI)).split(" "));
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--live FILE",
        "FILE --live",
        "--live --fifo FILE",
        "--live -- FILE",
        "--live 127.0.0.1:0 FILE",
        "--live=127.0.0.1:0 FILE",
        "--live 0 FILE",
        "FILE --live :0",
        "--live --live-wait 10ms FILE"
      })
  void aScriptGetsItsUsualResultWhereverTheFlagStands(String arguments) {
    Tandem.Outcome watched = solve(arguments);
    assertThat(watched.status()).as(watched.err()).isZero();
    assertThat(watched.err()).contains("http://127.0.0.1:").doesNotContain("no password");
    Tandem.Outcome plain = solve(arguments.contains("--fifo") ? "--fifo FILE" : "FILE");
    String setup = "\"setup_ms\": \\d+";
    assertThat(watched.out().replaceFirst(setup, ""))
        .isEqualTo(plain.out().replaceFirst(setup, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "--live=nowhere FILE, is not an address",
    "--live 127.0.0.1:70000 FILE, is not an address",
    "--live-wait 5s FILE, --live-wait needs --live",
    "--live --live-wait 5 FILE, needs a unit",
    "--live missing.yaml, missing.yaml"
  })
  void badInputIsRefusedBeforeAnyPageIsServed(String arguments, String error) {
    Tandem.Outcome outcome = solve(arguments);
    assertThat(outcome.status()).isEqualTo(Main.BAD_INPUT);
    assertThat(outcome.err()).contains(error).doesNotContain("http://");
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Tandem.Outcome outcome = solve("FILE --live " + taken.getLocalPort());
      assertThat(outcome.status()).isEqualTo(Main.FAILED);
      assertThat(outcome.err()).contains("127.0.0.1:" + taken.getLocalPort(), "already in use");
    }
  }

  @Test
  void aShortRunWaitsForItsPageAndThenLetsItSeeTheEnd() throws Exception {
    try (Tandem.Running command =
        Tandem.start(folder, (Object[]) (SOLVE + WIFI + " --live --live-wait 1000s").split(" "))) {
      String url = urlOf(command);
      assertThat(get(url)).contains("<title>Tandem</title>");
      assertThat(command.out()).isEmptyFile();
      JsonNode state;
      do {
        state = new ObjectMapper().readTree(get(url + "state?viewer=a"));
      } while (!state.get("over").asBoolean());
      try {
        get(url + "leave?viewer=a");
      } catch (IOException e) {
        // The command may be gone before it has answered.
      }
      assertThat(state.at("/run/cost").asText())
          .isEqualTo(command.await().json().get("cost").asText());
    }
  }
}
