package dev.tandem.format;

import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Random bodies of Python. In a form, {@code @i} is any int, {@code @s} any string, and so on. */
final class PythonGenerator {
  private static final Pattern HOLE = Pattern.compile("@([a-zA-Z])");

  /** The forms of each type, separated by " ; ". Those before " ;; " have no holes. */
  private static final Map<String, String> FORMULAS =
      Map.of(
          "i",
          """
          x ; y ; t ; 0 ; 1 ; 3 ; -2 ;; (@i + @i) ; (@i - @i) ; (@i * @i) ; (@i % 3) ; abs(@i) ; \
          (@i if @b else @i) ; len(@l) ; sum(@l) ; max(@l + [@i]) ; v[@i % 3] ; len(@e) ; \
          d.get(@i, @i) ; divmod(@i, 3)[1] ; (lambda p, q=@i: p - q)(@i) ; f(@i, q=@i) ; f(@i) ; \
          @l.count(@i) ; math.prod([@i, @i]) ; sorted([@i, @i, @i])[1] ; ord(c) ; len(str(x)) ; \
          math.gcd(y, 6) ; int(math.hypot(@i, @i))""",
          "b",
          """
          x < y ; x == 0 ; c == 'G' ; c.lower() in 'gb' ; y ;; @i < @i ; @i == @i ; (@b and @b) ; \
          (@b or @b) ; (not @b) ; @i in @l ; @i in @e ; @i in d ; any(@i > n for n in @l)""",
          "l",
          """
          v ; w ; [x, y] ; [2, y, x, 1] ;; [@i, @i] ; (@l + @l) ; (@l * 2) ; @l[1:] ; @l[::-1] ; \
          @l[-3:-1] ; [n + @i for n in @l if n != @i] ; list(map(f, @l)) ; list(reversed(@l)) ; \
          list(filter(lambda n: n > @i, @l)) ; sorted([@i, @i], reverse=@b) ; (@l if @b else @l)""",
          "e",
          "{x, y} ; {1, 2} ; e ;; set(@l) ; (@e | @e) ; (@e & @e) ; (@e - @e) ; {@i, @i}",
          "S",
          """
          t += 1 ; pass ; w.append(t) ;; t = @i ; t -= @i ; v[@i % 3] = @i ; v[@i % 3] += @i ; \
          w.append(@i) ; w = @l ; w += [@i] ; d[@i] = @i ; e.add(@i) ; t, v[0] = @i, t ; \
          if @b:\n@B ; if @b:\n@B\nelse:\n@B ; if @b: return +@i ; \
          for k in list(@l):\n    if k < @i: continue\n    t += k\n@B ; \
          for k in [@i, @i]:\n@B\n    if @b: break\n    t += k\nelse:\n@B ; \
          for k in range(2):\n    if @b:\n        if k == @i: break\n        continue\n@B ; \
          j = 0\nwhile j < 3:\n    j += 1\n    t += @i""");

  /** Further forms, which only the interpreter takes on. */
  private static final Map<String, String> OTHERS =
      Map.of(
          "i",
          """
          (10 ** 20) ; True ;; (@i // @i) ; (@i % @i) ; (@i ** 3) ; (@i << 62) ; (@i >> 2) ; (@i & @i) ; \
          (@i ^ @i) ; ~@i ; @l[@i] ; int(@r) ; round(@r) ; round(@i, -1) ; len(@s) ; int(@s) ; \
          @s.find(@s) ; @s.rfind(@s, @i % 9 - 4) ; @s.count(@s, @i % 9 - 4, @i % 9 - 4) ; d[@i] ; \
          min(@l, key=lambda n: -n, default=@i) ; math.floor(@r) ; math.comb(@i % 9, @i % 5) ; \
          math.lcm(@i, @i) ; math.isqrt(@i) ; @l.index(@i) ; sum(range(@i % 5, @i % 7, y)) ; \
          (d.get(@i) or 0) ; (sys.maxsize - @i)""",
          "r",
          """
          0.1 ; 2.5 ; -0.75 ; (x / 3) ; 1e17 ;; (@r + @i) ; (@r * @r) ; (@i / @i) ; (@r // @r) ; \
          (@r % @r) ; round(@r, 2) ; float(@i) ; math.sqrt(@r) ; math.fsum([@r, @r, @r]) ; \
          math.fmod(@r, @i) ; (-@r) ; math.modf(@r)[0] ; math.copysign(@r, @r)""",
          "s",
          """
          c ; '' ; 'a' ; ' a_B c ' ; '_' ; '12' ;; (@s + @s) ; (@s * (@i % 3)) ; @s[@i] ; str(@i) ; \
          str(@r) ; @s[@i:@i] ; @s[::y] ; @s.upper() ; @s.title() ; @s.strip() ; @s.rstrip(@s) ; \
          @s.replace(@s, @s) ; @s.replace(@s, @s, y) ; @s.join(@s) ; str(@s.split()) ; \
          str(@s.split(@s, x)) ; str(@s.rsplit(None, x)) ; str(@s.rpartition(@s)) ; \
          @s.center(x + 5, '*') ; @s.zfill(y + 4) ; '{:>6}{:+.3f}'.format(@s, @r) ; \
          ('%s %5d %.2e %g' % (@s, @r, @r, @r)) ; f'{t:04d}{c!r}' ; str(@l) ; str(d) ; min(@s, @s)""",
          "b",
          """
          False ;; @s < @s ; @s in @s ; @l <= @l ; @l == @l ; @e < @e ; @e == @e ; @r < @i ; \
          @s.startswith(@s, x) ; @s.isdigit() ; isinstance(@i, bool) ; d.get(@i) is None""",
          "l",
          """
          [] ;; @l[@i:@i] ; @l[@i::y] ; sorted(@e) ; sorted(@l, key=lambda n: n % 3, reverse=x < y) ; \
          list(d) ; list(d.values()) ; [p * q for p, q in zip(@l, @l)] ; [*@l, @i] ; list(map(ord, @s))""",
          "e",
          "set() ;; (@e ^ @e) ; {n % 3 for n in @l} ; @e.intersection(@l)",
          "S",
          """
          w.sort() ;; w[@i:@i] = @l ; del w[@i:@i] ; w.insert(@i % 7 - 3, @i) ; d.pop(@i, 0) ; \
          e.discard(@i) ; e ^= @e ; u = u[:9] + @s ; u = str(@r) ; t, *w = @l ; w.extend(@l) ; \
          j = @i % 4\nwhile j:\n    j -= 1\n    if @b: break\n    t += j\nelse:\n@B ; \
          try:\n@B\nexcept (LookupError, ValueError):\n@B""");

  private static final String START =
      """
      def f(p, q=1):
          if p > q: return p - y
          return q * 2
      t, u = x, ''
      v = [1, y, 0]
      w = [x]
      d = {1: 5}
      e = {y}
      """;

  private final Random random;
  private final boolean everything;

  /** Unless {@code everything}, the bodies are such as a formula can often hold. */
  PythonGenerator(long seed, boolean everything) {
    this.random = new Random(seed);
    this.everything = everything;
  }

  /** With everything it returns its whole state as text, and else an int that depends on it. */
  String body() {
    return START
        + fill(
            everything
                ? "@S\n@S\nreturn repr((@i, @s, t, u, v, w, d, sorted(e)))"
                : "@S\n@S\nreturn @i + 3 * t + v[0] - v[1] + 2 * v[2] + sum(w) + len(e) + sum(d.values())",
            3);
  }

  private String fill(String form, int depth) {
    return HOLE.matcher(form)
        .replaceAll(hole -> Matcher.quoteReplacement(make(hole.group(1), depth)));
  }

  private String make(String type, int depth) {
    if (type.equals("B")) {
      return make("S", depth).indent(4).stripTrailing();
    }
    boolean other = !FORMULAS.containsKey(type) || (everything && random.nextBoolean());
    String[] halves = (other ? OTHERS : FORMULAS).get(type).split(" ;; ", -1);
    boolean leaf = depth <= 0 || (!type.equals("S") && random.nextInt(3) == 0);
    String[] forms = halves[leaf ? 0 : 1].split(" ; ", -1);
    String made = fill(forms[random.nextInt(forms.length)], depth - 1);
    return type.equals("b") ? "(" + made + ")" : made;
  }
}
