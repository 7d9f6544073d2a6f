package dev.tandem.algorithm.dpop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.dpop.TableMemory.Claim;
import org.junit.jupiter.api.Test;

class TableMemoryTest {
  private static final long MB = 1 << 20;

  private final TableMemory memory = new TableMemory(100 * MB);

  @Test
  void aComponentClaimsItsAgentsBytesOrItsPeakIfThatIsLess() {
    Claim first = memory.claim(1, 50 * MB, 70 * MB);
    assertThat(memory.claim(1, 60 * MB, 70 * MB).roomIfRefused()).isEmpty();
    Claim second = memory.claim(2, 20 * MB, 900 * MB);
    assertThat(second.roomIfRefused()).isEmpty();
    assertThat(memory.claim(2, 20 * MB, 900 * MB).roomIfRefused()).hasValue(30 * MB);
    assertThat(second.roomIfRefused()).hasValue(30 * MB);

    first.release();
    assertThat(memory.claim(3, 31 * MB, 31 * MB).roomIfRefused()).isPresent();
    first.release();
    assertThat(memory.claim(4, 100 * MB, 100 * MB).roomIfRefused()).isEmpty();
  }

  @Test
  void theClaimOfAStoppedRunIsForgotten() {
    assertThat(memory.claim(1, 90 * MB, 90 * MB).roomIfRefused()).isEmpty();
    assertThat(memory.claim(2, 90 * MB, 90 * MB).roomIfRefused()).isEmpty();
  }

  @Test
  void claimsThatAreTooLargeToCountAreRefused() {
    Claim claim = memory.claim(1, Footprint.HUGE, Footprint.HUGE);
    assertThat(claim.roomIfRefused()).hasValue(100 * MB);
  }
}
