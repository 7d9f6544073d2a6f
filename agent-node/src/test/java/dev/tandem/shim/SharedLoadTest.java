package dev.tandem.shim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedLoadTest {
  @TempDir Path folder;

  @Test
  void aNodeSeesTheOtherNodesOfItsOwnRunAtOnce() throws IOException {
    Path file = Files.write(folder.resolve("load"), SharedLoad.blank(4));
    List<Integer> run = List.of(0, 1, 3);
    SystemLoad first = SharedLoad.open(file, 0).among(run);
    first.publish(100);
    SharedLoad.open(file, 1).among(run).publish(7);
    SharedLoad.open(file, 3).among(run).publish(-2);
    SharedLoad.open(file, 2).among(List.of(2)).publish(1000);

    assertThat(first.elsewhere()).isEqualTo(5);
    assertThatThrownBy(() -> SharedLoad.open(file, 0).among(List.of(0, 4)))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
