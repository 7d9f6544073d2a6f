package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonSlipsTest {
  private static String file(String function) {
    return """
        objective: min
        domains: {shift: {values: [early, night, mon-am, 9am, max]}, hour: {values: [8, 9]}, code: {values: ['1', '2']}}
        variables: {ann: {domain: shift}, bob: {domain: shift}, h: {domain: hour}, k: {domain: code}, tue-pm: {domain: hour}}
        constraints:
          f:
            function: |
        """
        + function.replace("\\n", "\n").indent(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          ann != bob                                    @ write 0 if ann != bob else float('inf')
          return not h > 8 or ann == bob                @ True costs 1
          7 if ann == 'nigth' else 0                    @ ann is never 'nigth'. Did you mean 'night'?
          7 if 'Early' != ann else 0                    @ Did you mean 'early'?
          7 if ann in ('early', 'late') else 0          @ never 'late'. Its values are 'early', 'night'
          [ann, bob].count('nigth')                     @ ann or bob is never 'nigth'
          s = [ann, bob]\\nreturn sum(v == 'nigth' for v in s) @ never 'nigth' (line 2 of the Python)
          7 if h == '9' else 0                          @ Write 9 here without quotes
          7 if k == 1 else 0                            @ put it in quotes: '1'
          7 if k == 'N' else 0                          @ never 'N'. Its values are
          return h\\n+ 2 * h                             @ starts with + (line 2 of the Python) has no effect
          c = h\\n- 3\\nreturn c                          @ its value is not used
          if h > 8:\\n  return 1\\n  h = 2\\nreturn h      @ never reached
          7 if h == 10 else 0                           @ Its values are 8 to 9
          0 if h > 9 else float('inf')                  @ no tuple of values satisfies it
          0 if len(ann) > 9 else float('inf')           @ no tuple of values satisfies it
          len(list({ann, bob})[0])                      @ depends on the order of a set
          """)
  void notesWhatWasProbablyNotMeant(String function, String note) {
    assertThat(read("p.yaml", file(function)).notes())
        .singleElement()
        .asString()
        .startsWith("p.yaml:6: constraint f")
        .contains(note);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 if ann != bob else 0",
        "3 * (h == 9.0)",
        "sum(v == 9 for v in (ann, h))",
        "sum(h == 3 for h in range(5))",
        "ann = ann[0]\\nreturn 1 if ann == 'n' else 0",
        "s = [ann]\\ns.append('x')\\nreturn s.count('x')",
        "sum(len(v) for v in {ann, bob})"
      })
  void staysQuietOtherwise(String function) {
    assertThat(read("p.yaml", file(function)).notes()).isEmpty();
  }

  @Test
  void aValueThatYamlRetypesIsNeverItsSpelling() {
    assertThat(read("p.yaml", file("7 if ann == 'off' else 0").replace("9am", "off")).notes())
        .anyMatch(note -> note.contains("ann is never 'off'") && note.contains("Write False here"));
  }

  @Test
  void aConditionIsWhatAMaximiserWants() {
    assertThat(read("p.yaml", file("ann != bob").replace("min", "max")).notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          1 if ann == night else 0     @ put it in quotes: 'night'
          1 if ann == max else 0       @ put it in quotes: 'max'
          1 if ann == holiday else 0   @ put it in quotes: 'holiday'
          1 if ann == mon-am else 0    @ put it in quotes: 'mon-am'
          1 if ann == 9am else 0       @ put it in quotes: '9am'
          2 * tue-pm                   @ Rename that variable, as in tue_pm
          0 if h > 8 else .inf         @ write float('inf')
          0 if h > 8 else -.inf        @ write float('inf')
          1 if (h > 8) == true else 0  @ Python spells it True
          1 if h = 8 else 0            @ To compare, write ==
          cos(h)                       @ Write math.cos
          source.f(h)                  @ as in source: costs.py
          """)
  void errorsSayHowToMendIt(String function, String remedy) {
    assertRefused("p.yaml", file(function))
        .hasMessageStartingWith("p.yaml:6: constraint f")
        .hasMessageContaining(remedy);
  }
}
