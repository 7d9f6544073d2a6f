package dev.tandem.answer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apiguardian.api.API;

/** Some of {@code total} things. */
@API(status = INTERNAL)
public record Excerpt<T>(List<T> shown, int total) {
  /** The first of them. */
  static <S, T> Excerpt<T> of(List<S> all, int most, Function<S, T> show) {
    return new Excerpt<>(all.stream().limit(most).map(show).toList(), all.size());
  }

  /** All in their own order if they fit, and otherwise the worst, with the worst first. */
  static <S, T> Excerpt<T> worstOf(
      List<S> all, Function<S, Burden> burden, int most, Function<S, T> show) {
    if (all.size() <= most) {
      return of(all, most, show);
    }
    return of(
        all.stream()
            .map(one -> Map.entry(one, burden.apply(one)))
            .sorted(Map.Entry.comparingByValue(Burden.WORST_FIRST))
            .toList(),
        most,
        entry -> show.apply(entry.getKey()));
  }

  public int omitted() {
    return total - shown.size();
  }
}
