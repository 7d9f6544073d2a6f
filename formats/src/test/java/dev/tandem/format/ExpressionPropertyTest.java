package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.expression.Formula;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Problem;
import dev.tandem.wire.FunctionCodec;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.Random;
import java.util.function.LongBinaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random integer expressions in both notations, against Java's own arithmetic on longs. */
class ExpressionPropertyTest {
  private record Term(String python, String functional, LongBinaryOperator value) {}

  private static Term term(Random random, int depth) {
    if (depth == 0) {
      long constant = random.nextInt(-4, 5);
      return switch (random.nextInt(3)) {
        case 0 -> new Term("x", "x", (x, y) -> x);
        case 1 -> new Term("y", "y", (x, y) -> y);
        default -> new Term("(" + constant + ")", Long.toString(constant), (x, y) -> constant);
      };
    }
    Term a = term(random, depth - 1);
    Term b = term(random, random.nextInt(depth));
    return switch (random.nextInt(13)) {
      case 0 -> join(a, b, "(%s + %s)", "add(%s,%s)", (p, q) -> p + q);
      case 1 -> join(a, b, "(%s - %s)", "sub(%s,%s)", (p, q) -> p - q);
      case 2 -> join(a, b, "(%s * %s)", "mul(%s,%s)", (p, q) -> p * q);
      case 3 -> join(a, b, "min(%s, %s)", "min(%s,%s)", Math::min);
      case 4 -> join(a, b, "max([%s, %s])", "max(%s,%s)", Math::max);
      case 5 -> join(a, b, "abs(%s - %s)", "abs(sub(%s,%s))", (p, q) -> Math.abs(p - q));
      case 6 -> join(a, b, "(%s <= %s)", "le(%s,%s)", (p, q) -> p <= q ? 1 : 0);
      case 7 -> join(a, b, "(%s != %s)", "xor(true,eq(%s,%s))", (p, q) -> p != q ? 1 : 0);
      case 8 ->
          join(
              a,
              b,
              "(%s > 0 or not %s)",
              "or(gt(%s,0),not(%s))",
              (p, q) -> p > 0 || q == 0 ? 1 : 0);
      case 9 ->
          join(
              a,
              b,
              "(int(%s / %s) if %2$s else 7)",
              "if(%2$s,div(%1$s,%2$s),7)",
              (p, q) -> q == 0 ? 7 : p / q);
      case 10 ->
          join(
              a,
              b,
              "(%2$s and %1$s %% %2$s)",
              "and(%2$s,mod(add(mod(%1$s,%2$s),%2$s),%2$s))",
              (p, q) -> q == 0 ? 0 : Math.floorMod(p, q));
      case 11 ->
          join(
              a,
              b,
              "(%s // 4 - %s)",
              "sub(div(sub(%s,mod(add(mod(%1$s,4),4),4)),4),%s)",
              (p, q) -> Math.floorDiv(p, 4) - q);
      default ->
          join(
              a,
              b,
              "((-1) ** abs(%s) * %s)",
              "mul(pow(neg(1),abs(%s)),%s)",
              (p, q) -> p % 2 == 0 ? q : -q);
    };
  }

  private static Term join(Term a, Term b, String python, String functional, LongBinaryOperator f) {
    return new Term(
        python.formatted(a.python(), b.python()),
        functional.formatted(a.functional(), b.functional()),
        (x, y) -> f.applyAsLong(a.value().applyAsLong(x, y), b.value().applyAsLong(x, y)));
  }

  @Property(tries = 300, seed = "2")
  void tablesAgreeWithJava(@ForAll long seed) {
    Term term = term(new Random(seed), 3);
    Problem python = Samples.read("p.yaml", Samples.python(term.python()));
    Problem functional = Samples.read("p.xml", Samples.functional(term.functional()));
    for (int x = -3; x <= 3; x++) {
      for (int y = -3; y <= 3; y++) {
        String expected = Long.toString(term.value().applyAsLong(x, y));
        assertThat(Samples.cost(python, x, y, "R")).as(term.python()).isEqualTo(expected);
        assertThat(Samples.cost(functional, x, y, 0)).as(term.functional()).isEqualTo(expected);
      }
    }
  }

  /** A formula throws if a cost is outside its bounds, so this shows that they are sound. */
  @Property(tries = 200, seed = "3")
  void formulasAgreeWithJavaAfterTheWireAndAfterAFile(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Term term = term(random, 2);
    String source = "0 * x * y + 0.01 * " + term.python();
    Problem problem =
        Samples.read("p.yaml", Samples.python(source).replace("-3 .. 3", "-3000 .. 3000"));
    CostFunction formula = problem.constraints().get(0).function();
    assertThat(formula).isInstanceOf(Formula.class);
    CostFunction sent = FunctionCodec.decode(FunctionCodec.encode(formula));
    assertThat(sent).isEqualTo(formula);
    StringWriter text = new StringWriter();
    Format.YAML.write(problem, text);
    Problem back = Samples.read("p.yaml", text.toString());
    for (int i = 0; i < 100; i++) {
      int x = i < 4 ? i / 2 * 6000 : random.nextInt(6001);
      int y = i < 4 ? i % 2 * 6000 : random.nextInt(6001);
      long expected = term.value().applyAsLong(x - 3000, y - 3000);
      assertThat(BigDecimal.valueOf(sent.cost(new int[] {x, y}), sent.scale()))
          .as(source)
          .isEqualByComparingTo(BigDecimal.valueOf(expected, 2));
      assertThat(back.cost(new int[] {x, y, 0}).value())
          .isEqualByComparingTo(BigDecimal.valueOf(expected, 2));
    }
  }
}
