package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tandem.expression.Formula;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What .ci/fuzz.sh hands to Jazzer. Bad input may only end in a short {@link InputException}. */
public final class FuzzTarget {
  private static final Pattern JAVA_EXCEPTION =
      Pattern.compile("\\b(java|javax|com|org|dev)(\\.[a-z]\\w*)+\\.[A-Z]\\w*(Exception|Error)");
  private static final Map<String, List<String>> SEEDS =
      Map.of(
          "yaml",
          List.of(
              Samples.yaml(
                  "t: &a {variables: [x, c], default: .inf, values: {1.5: 0 R | 1 'G'}}\nu:\n\t<<: *a"),
              Samples.yaml("f: {function: x + y, partial: {x: 1}}")
                  + "distribution_hints: {must_host: {a: [x]}}"),
          "python",
          List.of(
              "round(x / 3, 2) ** 2 // 1.5 % 4 if c in ('R', 'G') and not -x < y <= 0x2 else float('inf')",
              "t = []\nfor i, v in enumerate([x, y]):\n  if v: t.append(v)\n  elif i: return 1\nreturn len(set(t))",
              "sum(v for v in range(3) if v > x) + {'R': [1, 2]}.get(c, [3, 4])[y & 1] + math.sqrt(abs(x))",
              "def f(a, *r, k=1):\n  while a < 3:\n    a += 1\n    if a == k: break\n  return a\nreturn f(x, k=y)",
              "v = [0] * 3\nv[x % 3] += 1\nv[1:] = sorted(map(lambda n: -n, v), key=abs)[::-1]\ndel v[0]\nreturn v.pop()",
              "len(f'{x:+03d}{c!r}'.replace('0', '').split('R', 1)[0].center(9) + '%s %.2f' % (c, y) + '{:>4}'.format(x))",
              "d = {c: None}\ntry: d[x].add(1)\nexcept KeyError: d.update(a={x} | {y})\nreturn len(str(d)) + isinstance(d, dict)",
              "from itertools import product\nreturn len(list(product(c, repeat=2))) + math.comb(9, 3) + divmod(10 ** 30, 7)[1]"),
          "xcsp",
          List.of(
              Samples.functional("add(x,y)"),
              Samples.xcsp(
                  """
                  <relations><relation name="R" semantics="soft" defaultCost="1">infinity:0 0|2.5:1 1</relation></relations>
                  <constraints maximalCost="9"><constraint scope="X Y" reference="R"/>
                  <constraint scope="X" reference="global:weightedSum"><parameters>[{2 X}]<eq/>2</parameters></constraint>
                  <constraint scope="X" reference="global:cumulative"><parameters>[{X 1 <nil/> 1}] 2</parameters></constraint>
                  </constraints>
                  """)),
          "functional",
          List.of(
              "if(or(ge(x,1),iff(true,ne(y,z))),pow(abs(x),2),div(mod(neg(z),3),max(1,sub(y,mul(x,2)))))"),
          "wcsp",
          List.of(
              "p 2 3 5 9\n3 -3\n-2 0 1 0 1\n0 0 4\n2 1 0 0 -1\n2 0 1 -1 >= 1 2\n2 0 1 -1 salldiff var 1\n2 0 1 -1 sdisj 1 1 2 2 3 4"),
          "dimacs",
          List.of(
              "c x\np edge 3 2\ne 1 2\ne 2 3 5\no 1\n",
              "3 2\n1 2\n2 3\n",
              "0 2 7\n2 3 7\n",
              "3 2 11\n9 2 7\n9 1 7 3 8\n9 2 8\n"),
          "cnf",
          List.of(
              "c x\np cnf 3 2\n1 -2\n0 3 0\n%\n0\n",
              "p wcnf 2 2 9\n9 1 2 0\n1.5 -1 0\n", "h 1 2 3 -4 0\n3 -1 0\n"),
          "uai",
          List.of("BAYES\n2\n2 2\n2\n1 0\n2 0 1\n2 0.5 0.5\n4 0 1 1e-400 1\n"),
          "assignment",
          List.of(
              "{\"x\": 1, \"y\": \"2\", \"c\": \"R\"}",
              "{\"format\": 1, \"assignment\": {\"x\": 1.0}}"));

  private static final Problem SMALL = Samples.read("p.yaml", Samples.yaml(""));
  private static String parser;

  private FuzzTarget() {}

  /** Writes the seeds of the parser {@code args[0]} into the directory {@code args[1]}. */
  public static void main(String[] args) throws IOException {
    for (String seed : seeds(args[0])) {
      Files.writeString(Path.of(args[1], "seed" + seed.hashCode()), seed);
    }
    if (args[0].equals("packed")) {
      for (String kind : List.of("bz2", "lzma")) {
        Files.write(Path.of(args[1], kind), SavedSolverFilesTest.packed(kind, "p cnf 1 1\n1 0\n"));
      }
    }
  }

  private static List<String> seeds(String name) {
    List<String> seeds = new ArrayList<>(SEEDS.getOrDefault(name, List.of()));
    if (name.equals("wcsp") || name.equals("cfn")) {
      RandomGlobal.KEYWORDS.forEach(
          k -> seeds.add(new RandomGlobal(k, 1, name.equals("cfn")).text()));
    }
    if (name.equals("cfn")) {
      seeds.add(new RandomSolverFiles(1).cfn());
      seeds.add(
          "{{p >1} [2 [a b]] [{[0 1] t} t {[1 0] 0 [a 1 inf]} {[0] knapsackv [1 [[0 1 2]]]}]}");
    }
    return seeds;
  }

  public static void fuzzerInitialize(String[] args) {
    parser = args[0];
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    Problem problem;
    try {
      problem = read(data);
    } catch (InputException e) {
      // A message may quote the input, and the fuzzer finds any plain word that is looked for.
      if (e.getMessage().length() > 600 || JAVA_EXCEPTION.matcher(e.getMessage()).find()) {
        throw new AssertionError("not a message for a user", e);
      }
      return;
    }
    // What loads as small tables must also be written, and read back at the same cost.
    if (problem.variables().size() < 100
        && problem.constraints().stream().noneMatch(c -> c.function() instanceof Formula)) {
      int[] first = new int[problem.variables().size()];
      StringWriter text = new StringWriter();
      Format.YAML.write(problem, text);
      if (!Samples.read("p.yaml", text.toString()).cost(first).equals(problem.cost(first))) {
        throw new AssertionError("a round trip changed the cost:\n" + text);
      }
    }
  }

  private static Problem read(byte[] data) {
    if (parser.equals("assignment")) {
      SMALL.cost(AssignmentFiles.read(TextFile.of("a.json", data), SMALL));
      return SMALL;
    }
    return switch (parser) {
      case "python" -> Samples.read("p.yaml", Samples.python(new String(data, UTF_8)));
      case "functional" -> Samples.read("p.xml", Samples.functional(new String(data, UTF_8)));
      case "dimacs" -> Samples.read("graph.col", data);
      default -> Samples.read("p." + parser, data);
    };
  }
}
