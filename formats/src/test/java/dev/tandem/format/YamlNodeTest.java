package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.text.TextFile;
import dev.tandem.format.yaml.YamlNode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class YamlNodeTest {
  private final YamlNode plan =
      YamlNode.read(
          TextFile.of(
              "plan.yaml",
              "seeds: 1_000\nshare: 0,5\nfifo: on\nnames: [a, b]\nnone:\n".getBytes(UTF_8)));

  @Test
  void readsTypedValues() {
    assertThat(plan.get("seeds").integer()).isEqualTo(1000);
    assertThat(plan.get("fifo").bool()).isTrue();
    assertThat(plan.get("names").items()).extracting(YamlNode::text).containsExactly("a", "b");
    assertThat(plan.get("seeds").items()).hasSize(1);
    assertThat(plan.find("none")).isEmpty();
  }

  @Test
  void aLargeMapKeepsItsValuesAndLinesAndFindsARepeatEvenAmongEqualHashes() {
    // "Aa" and "BB" have one hash, and so have all their joins of one length.
    List<String> keys =
        IntStream.range(512, 1024)
            .mapToObj(n -> Integer.toBinaryString(n).replace("0", "Aa").replace("1", "BB"))
            .toList();
    String text = keys.stream().map(key -> key + ": é" + key + "\n").collect(Collectors.joining());
    List<YamlNode> entries = YamlNode.read(TextFile.of("m", text.getBytes(UTF_8))).entries();
    assertThat(entries)
        .hasSize(512)
        .allMatch(e -> e.text().equals("é" + e.key()) && keys.get(e.line() - 1).equals(e.key()));
    byte[] repeated = (text + keys.get(400) + ": 1").getBytes(UTF_8);
    assertThatThrownBy(() -> YamlNode.read(TextFile.of("m", repeated)))
        .hasMessageContaining("m:513: duplicate key", "first on line 401");
  }

  @Test
  void errorsNameTheLineAndTheKey() {
    assertThatThrownBy(() -> plan.get("share").number())
        .hasMessage("plan.yaml:2: share should be a number with a decimal point, not '0,5'");
    assertThatThrownBy(() -> plan.get("seeds").integer(1, 9))
        .hasMessage("plan.yaml:1: seeds should be from 1 to 9, not '1_000'");
    assertThatThrownBy(() -> plan.get("names").text())
        .hasMessage("plan.yaml:4: names should be a single value, not a list");
    assertThatThrownBy(() -> plan.allowOnly("seeds", "shares"))
        .hasMessage("plan.yaml:2: unknown key 'share'. Did you mean shares?");
    assertThatThrownBy(() -> plan.get("fifo").as(Integer::parseInt))
        .hasMessageStartingWith("plan.yaml:3: fifo: ");
  }
}
