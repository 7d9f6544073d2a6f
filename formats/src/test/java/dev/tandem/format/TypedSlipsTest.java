package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case makes one slip in a clean file, and must hear of its line and its likely fix. */
class TypedSlipsTest {
  private static final String CLEAN =
      """
      objective: min
      domains:
        shift: {values: [early, late, day off]}
      variables:
        ana: {domain: shift}
        ben: {domain: shift}
      constraints:
        rest: {type: intention, function: 2 if ana == 'late' else 0}
        pair:
          type: extensional
          variables: [ana, ben]
          default: .inf
          values: {0: early late}
      agents: {a: {capacity: 5, colour: red}}
      """;

  private static String slip(String from, String to) {
    assertThat(CLEAN).containsOnlyOnce(from);
    return CLEAN.replace(from, to.replace("\\n", "\n"));
  }

  @Test
  void aCleanFileIsQuietEvenWithTemplatesAndDescriptions() {
    assertThat(read("p.yaml", CLEAN).notes()).isEmpty();
    String shared = slip("ana: {domain: shift}", "ana: {<<: *nurse, description: senior}");
    assertThat(read("p.yaml", "templates: {nurse: &nurse {domain: shift}}\n" + shared).notes())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          agents:       @ more: {function: ana}\\nagents:               @ 14 @ Indent it one level under 'constraints:'
          agents:       @ hard_constraints: {h: {function: x}}\\nagents: @ 14 @ Move them under 'constraints:'
          agents:       @ cho: {domain: shift}\\nagents:                @ 14 @ It looks like a variable
          agents:       @ seed: 3\\nagents:                             @ 14 @ 'seed' is ignored. The keys here are
          else 0}       @ else 0, weight: 10}                           @ 8  @ Multiply the function by it
          else 0}       @ else 0, hard: true}                           @ 8  @ where its cost is float('inf')
          else 0}       @ else 0, default: 1}                           @ 8  @ since its type is intention
          else 0}       @ else 0, inner: {function: ben}}               @ 8  @ It looks like a constraint
          else 0}       @ else 0, partial: {ana: late}}                 @ 8  @ pyDCOP's loader ignores partial
          ana: {        @ ana: {cost_funtion: 1,                        @ 5  @ Did you mean cost_function?
          ana: {        @ ana: {agent: a,                               @ 5  @ must_host
          shift: {      @ shift: {size: 3,                              @ 3  @ 'size' in domain shift is ignored
          colour: red   @ owns: [ana]                                   @ 14 @ must_host
          {0: early     @ {.inf: early                                  @ 9  @ forbids every tuple
          day off]}     @ day off]}\\n  hour: {values: [1 2 3]}         @ 4  @ Put commas between values
          """)
  void aSlipIsNoted(String from, String to, int line, String remedy) {
    assertThat(read("p.yaml", slip(from, to)).notes())
        .singleElement()
        .asString()
        .startsWith("p.yaml:" + line + ": ")
        .contains(remedy);
  }

  @Test
  void pastedTextIsRefusedByItsCause() {
    assertRefused("p.yaml", "```yaml\n" + CLEAN + "```").hasMessageContaining("Markdown");
    assertRefused("p.yaml", slip("[early,", "[caf\u00E9,").replace("0: early", "0: cafe\u0301"))
        .hasMessageContaining("encodes its accents in another way");
  }

  @Test
  void losingEveryConstraintIsSaidPlainly() {
    assertThat(read("p.yaml", slip("constraints:", "rules:")).notes())
        .hasSize(2)
        .endsWith("p.yaml: the problem has no constraints");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          ana: {domain: shift} @ ana: {domain: [early, late]} @ 5  @ in place of a domain's name
          ana: {domain: shift} @ ana: [early, late]           @ 5  @ should name its domain
          day off]             @ .inf]                        @ 3  @ Write a large number
          day off]             @ mon: am]                     @ 3  @ in quotes
          day off]             @ *off]                        @ 3  @ put it in quotes
          day off]             @ %off]                        @ 3  @ in quotes
          objective: min       @ name: rota: May              @ 1  @ in quotes
          else 0}              @ else 0,5}                    @ 8  @ the comma before '5' ends a value
          default: .inf        @ default: float('inf')        @ 12 @ write .inf
          default: .inf        @ default: -.inf               @ 12 @ Is the objective max?
          0: early late        @ early late: .inf             @ 13 @ The cost comes first
          0: early late        @ 0: early .inf                @ 13 @ goes before the colon
          0: early late        @ 0: early day off             @ 13 @ in quotes, as in 'day off'
          0: early late        @ 0: early laet                @ 13 @ Did you mean late?
          0: early late        @ 0: [early, late]             @ 13 @ as words
          [ana, ben]           @ ana ben                      @ 11 @ as a list
          """)
  void anErrorSaysHowToMendIt(String from, String to, int line, String remedy) {
    assertRefused("p.yaml", slip(from, to))
        .hasMessageStartingWith("p.yaml:" + line + ": ")
        .hasMessageContaining(remedy);
  }
}
