package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DimacsTest {
  @Test
  void countsEachEdgeOnceAndKeepsIsolatedVertices() {
    Problem problem = read("graph.col", "c a\nc\no 3\np edge 4 8\ne 1 2\ne 2 1\ne 3 2\ne 3 3\n");
    assertThat(problem.variables()).extracting(Variable::name).containsExactly("1", "2", "3", "4");
    assertThat(cost(problem, 0, 0, 0, 0)).isEqualTo("2");
    assertThat(cost(problem, 0, 2, 0, 0)).isEqualTo("0");
    assertThat(problem.notes())
        .containsExactly(
            "graph.col:3: the line tagged 'o' is ignored",
            "graph.col:8: an edge from a vertex to itself is ignored");
  }

  @ParameterizedTest
  @CsvSource({
    "4/1 2/2 3, 1, 4, 2",
    "1 2/2 3, 1, 3, 2",
    "3 3/1 2/2 3/1 3, 1, 3, 3",
    "0 1/1 2, 0, 3, 2",
    "p 4 2/e 1 2/e 2 3, 1, 4, 2",
    "p edge 4 2/e 0 1/e 2 1, 0, 4, 2",
    "1 2 0.5/2 4 -3, 1, 4, 2",
    "6 2/1 2 1/2 4 -1, 1, 6, 2",
    "p edge 3 2/n 1 7/e 1 2 5/e 2 3 5, 1, 3, 2"
  })
  void readsEveryDialect(String lines, String first, int vertices, int edges) {
    Problem problem = read("graph", lines.replace('/', '\n'));
    assertThat(problem.variables())
        .hasSize(vertices)
        .first()
        .extracting(Variable::name)
        .isEqualTo(first);
    assertThat(problem.constraints()).hasSize(edges);
  }

  @Test
  void notesWeightsAndAVertexZero() {
    assertThat(read("graph", "1 2 4\n2 3 4").notes()).first().asString().contains("is a weight");
    assertThat(read("graph.col", "p edge 2 1\ne 0 1").notes())
        .containsExactly("graph.col: an edge names vertex 0; read as vertices 0 to 1");
    assertRefused("graph.col", "p edge 2 2\ne 0 1\ne 1 2").hasMessageContaining("both 0 and 2");
  }

  @ParameterizedTest
  @CsvSource({
    "a.graph, 4 4/2 4/1 3/2 4/1 3, e1_2 e1_4 e2_3 e3_4",
    "a.graph, 4 4//2 4//1 3//2 4//1 3, e1_2 e1_4 e2_3 e3_4",
    "graph.txt, % a star/4 3/2 3 4/1/% between/1/1, e1_2 e1_3 e1_4",
    "graph.txt, 4 1//4//2, e2_4",
    "graph.txt, 3 2 011/9 2 7/9 1 7 3 8/9 2 8, e1_2 e2_3"
  })
  void readsMetis(String name, String lines, String edges) {
    Problem problem = read(name, lines.replace('/', '\n'));
    assertThat(problem.constraints())
        .extracting(Constraint::name)
        .containsExactly(edges.split(" "));
    assertThat(problem.notes()).singleElement().asString().contains("METIS");
  }

  @Test
  void neverTakesMetisOrAMatrixForEdges() {
    assertRefused("graph.txt", "4 4\n2 4\n1 3\n2 4\n1 3").hasMessageContaining("could be a METIS");
    assertRefused("a.graph", "4 4\n2 4\n1 3\n2 4\n1 2").hasMessageContaining("METIS");
    assertRefused("graph.txt", "4 4\n2 3 4\n1 3\n1").hasMessageContaining("METIS");
    assertRefused("graph.txt", "0 1 1\n1 0 1\n1 1 0").hasMessageContaining("matrix");
    assertRefused("graph.txt", "3 3 2\n2 1 5\n3 1 5").hasMessageContaining("counts");
  }

  @Test
  void anEdgeIsFoundAmongTheConstraints() {
    List<Constraint> edges = read("graph.col", "p edge 3 2\ne 3 2\ne 1 2").constraints();
    assertThat(edges.indexOf(edges.get(1))).isEqualTo(1);
    assertThat(Set.copyOf(edges)).hasSize(2).contains(edges.get(0));
  }

  @Test
  void namesWhatIsAmbiguousOrWrong() {
    assertRefused("graph.col", "4 2\n1 2\n2 3\n")
        .hasMessageStartingWith("graph.col:1: '4 2' could be an edge");
    assertRefused("graph.col", "1 2 5 6\n").hasMessageContaining("could be a matrix");
    assertRefused("graph.col", "p edge 2 1\ne 1 3\n")
        .hasMessageStartingWith("graph.col:2: there is no vertex 3");
    assertRefused("graph.col", "p max 2 1\n").hasMessageContaining("found p max");
    assertRefused("g.col", "p edge 2 1\ne 1 2\n").hasMessageContaining("--colors");
    assertThat(read("graph.col", "p edge 3 3\ne 1 2\n").notes())
        .singleElement()
        .asString()
        .contains("cut short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          0 1 {}/1 2 {'weight': 3, 'by': 'a b'}   @ 0|1|2             @ e0_1|e1_2
          4 2 {}/1 2 {}/2 3 {}                    @ 1|2|3|4           @ e1_2|e2_3|e2_4
          1,2/2, 4/,                              @ 1|2|3|4           @ e1_2|e2_4
          u;v;w/1;2;0,5/2;3;1                     @ 1|2|3             @ e1_2|e2_3
          c remark/900 70/70 20000000000          @ 70|900|20000000000 @ e70_900|e70_20000000000
          a b/b c/c e/e a                         @ a|b|c|e           @ ea_b|ea_e|eb_c|ec_e
          cy cat 2/cat col 1 # why                @ cy|cat|col        @ ecy_cat|ecat_col
          ,Source,Target,Kind/0,a b,"c,d",road    @ a b|c,d           @ ea b_c,d
          1.0e+00 2.0e+00/2.0e+00 3.0e+00         @ 1|2|3             @ e1_2|e2_3
          a,b/b,d;e                               @ a|b|d;e           @ ea_b|eb_d;e
          (0, 0) (0, 1) {}                        @ (0, 0)|(0, 1)     @ e(0, 0)_(0, 1)
          """)
  void readsListsOfEdges(String lines, String vertices, String edges) {
    Problem problem = read("graph.txt", lines.replace('/', '\n'));
    assertThat(problem.variables())
        .extracting(Variable::name)
        .containsExactly(vertices.split("\\|"));
    assertThat(problem.constraints())
        .extracting(Constraint::name)
        .containsExactly(edges.split("\\|"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          0,1,1/1,0,1/1,1,0       @ matrix
          a,b,d/0,1,1/1,0,1/1,1,0 @ matrix
          a b d/b a               @ neighbours
          1,2/2,3/3,4/4,x         @ graph.txt:4: most vertices are whole numbers
          3,2/1,2/2,3             @ the numbers of vertices and edges
          n.a.,2/2,3/3,4          @ graph.txt:1: most vertices
          a,b/b,"d/e",a           @ quotation mark
          a b/d                   @ graph.txt:2: the line ends
          """)
  void refusesWhatMayNotBeAListOfEdges(String lines, String cause) {
    assertRefused("graph.txt", lines.replace('/', '\n')).hasMessageContaining(cause);
  }

  @Test
  void notesNamesThatLookAlike() {
    assertThat(read("graph.txt", "ann bo\nBo ann").notes().toString()).contains("'bo' and 'Bo'");
  }
}
