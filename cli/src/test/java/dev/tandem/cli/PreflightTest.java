package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.problem.InputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PreflightTest {
  private static final String ASCII = "ANSI_X3.4-1968";
  private static final String MISREAD = "/\uFFFD\uFFFDt\uFFFD\uFFFD";

  @Test
  void aMisreadNameIsRefusedWhereverItComesFrom() {
    assertThatThrownBy(() -> Preflight.requireReadable(MISREAD, List.of(), Map.of(), ASCII))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("the working directory /??t??", ASCII, "LC_ALL=C.UTF-8");
    assertThatThrownBy(() -> Preflight.requireReadable("/", List.of(MISREAD), Map.of(), "UTF-8"))
        .hasMessageContainingAll("the argument /??t??", "Rename it");
    assertThatThrownBy(
            () -> Preflight.requireReadable("/", List.of(), Map.of("TANDEM_TLS", MISREAD), ASCII))
        .hasMessageContaining("the variable TANDEM_TLS");
  }

  @Test
  void readableNamesAndOtherProgramsVariablesPass() {
    assertThatCode(
            () ->
                Preflight.requireReadable(
                    "/été", List.of("why?.yaml"), Map.of("OLDPWD", MISREAD), "UTF-8"))
        .doesNotThrowAnyException();
  }
}
