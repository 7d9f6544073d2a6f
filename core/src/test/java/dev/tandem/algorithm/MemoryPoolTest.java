package dev.tandem.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.MemoryPool.Claim;
import org.junit.jupiter.api.Test;

class MemoryPoolTest {
  private static final long MB = 1 << 20;

  private final MemoryPool pool = new MemoryPool(100 * MB);
  private final MemoryPool.Budget memory = pool.open("run");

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
  void runsShareThePoolUntilTheyAreClosed() {
    MemoryPool.Budget other = pool.open("other");
    Claim stopped = memory.claim(1, 90 * MB, 90 * MB);
    assertThat(stopped.roomIfRefused()).isEmpty();
    assertThat(other.claim(1, 90 * MB, 90 * MB).roomIfRefused()).hasValue(10 * MB);
    memory.close();
    // What a handler does after the end of its run neither takes nor frees anything.
    stopped.release();
    memory.claim(2, 50 * MB, 50 * MB);
    assertThat(other.claim(2, 101 * MB, 101 * MB).roomIfRefused()).hasValue(100 * MB);
  }

  @Test
  void theNodesOfOneRunShareAComponentsPeak() {
    memory.claim(1, 60 * MB, 70 * MB);
    assertThat(pool.open("run").claim(1, 60 * MB, 70 * MB).roomIfRefused()).isEmpty();
    assertThat(memory.claim(2, 31 * MB, 31 * MB).roomIfRefused()).hasValue(30 * MB);
  }

  @Test
  void claimsThatAreTooLargeToCountAreRefused() {
    Claim claim = memory.claim(1, 1L << 61, 1L << 61);
    assertThat(claim.roomIfRefused()).hasValue(100 * MB);
  }
}
