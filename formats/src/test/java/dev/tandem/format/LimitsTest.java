package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.python;
import static dev.tandem.format.Samples.xcsp;
import static dev.tandem.format.Samples.yaml;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  @TempDir Path directory;

  @Test
  void shortFilesThatDeclareHugeProblemsAreRefused() {
    assertRefused("p.wcsp", "p 2000000000 2 1 9")
        .hasMessage("p.wcsp:1: over the limit of 1,000,000 variables");
    assertRefused("p.wcsp", "p 1 2 1 9\n2000000000").hasMessageContaining("values in a domain");
    assertRefused("p.wcsp", "p 1 2 1 9\n2\n2000000000")
        .hasMessageContaining("variables in a constraint");
    assertRefused("p.wcsp", "p 1 2 1 9\n2\n1 0 0 2000000000").hasMessageContaining("listed tuples");
    assertRefused("p.wcsp", "p 1 2 1 9\n2\n1 0 0 19000000").hasMessageContaining("the file ends");
    assertRefused("graph.col", "p edge 2000000000 1").hasMessageContaining("1,000,000 variables");
    assertRefused("p.yaml", yaml("").replace("-3 .. 3", "0 .. 9999999999"))
        .hasMessageContaining("values in a domain");
    assertRefused("p.xml", xcsp("").replace("-3..3", "0..9999999999"))
        .hasMessageContaining("values in a domain");
  }

  @Test
  void nestingAndAliasesAreBounded() {
    assertRefused("p.yaml", "a: " + "[".repeat(10_000)).hasMessageContaining("levels of nesting");
    assertRefused("p.xml", "<a>".repeat(10_000)).hasMessageContaining("levels of nesting");
    assertRefused("p.yaml", python("(".repeat(10_000))).hasMessageContaining("levels of nesting");
    assertRefused("p.yaml", python("-".repeat(10_000))).hasMessageContaining("levels of nesting");
    StringBuilder laughs = new StringBuilder("a0: &a0 ha\n");
    for (int i = 1; i < 40; i++) {
      laughs.append("a%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i, i - 1));
    }
    assertRefused("p.yaml", laughs.toString()).hasMessageContaining("YAML aliases");
  }
}
