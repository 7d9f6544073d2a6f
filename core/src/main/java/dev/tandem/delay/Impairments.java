package dev.tandem.delay;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * What a network does to messages besides its usual delays: loss, bandwidth and schedules.
 *
 * @param defaults for links that no rule says otherwise of
 * @param rules all that {@code ruleOf} draws on
 * @param changes all that {@code scheduleOf} draws on
 * @param ruleOf what the rules say of the link from one owner to another
 * @param scheduleOf that link's changes, which do not overlap
 */
@API(status = INTERNAL)
public record Impairments(
    LinkConditions defaults,
    List<LinkConditions> rules,
    List<ScheduledChange> changes,
    BiFunction<String, String, LinkConditions> ruleOf,
    BiFunction<String, String, List<ScheduledChange>> scheduleOf) {
  public static final Impairments NONE =
      new Impairments(
          LinkConditions.NONE,
          List.of(),
          List.of(),
          (from, to) -> LinkConditions.NONE,
          (from, to) -> List.of());

  Impairments with(LinkConditions given) {
    return new Impairments(given.over(defaults), rules, changes, ruleOf, scheduleOf);
  }

  /** The conditions from one owner to another, outside any schedule. */
  public LinkConditions between(String from, String to) {
    return ruleOf.apply(from, to).over(defaults);
  }

  /** The defaults, and each rule and change over them. */
  public Stream<LinkConditions> all() {
    Stream<LinkConditions> narrower =
        Stream.concat(rules.stream(), changes.stream().map(ScheduledChange::conditions));
    return Stream.concat(Stream.of(defaults), narrower.map(each -> each.over(defaults)));
  }

  /** The loss of every link, or the least and the most if rules or schedules differ in it. */
  public String describeLoss() {
    return range(
        all().map(LinkConditions::lossOrDefault).sorted(Comparator.comparingDouble(Loss::share)));
  }

  /** The same for bandwidth. */
  public String describeBandwidth() {
    return range(
        all()
            .map(LinkConditions::bandwidthOrDefault)
            .sorted(
                Comparator.comparingLong(
                    rate -> rate.isLimited() ? rate.bitsPerSecond() : Long.MAX_VALUE)));
  }

  /** Each policy that some link has. */
  public String describeOnLoss() {
    return String.join(
        " or ", all().map(each -> each.onLossOrDefault().toString()).distinct().toList());
  }

  private static String range(Stream<?> sorted) {
    List<String> values = sorted.map(Object::toString).distinct().toList();
    return values.get(0) + (values.size() == 1 ? "" : " to " + values.get(values.size() - 1));
  }

  public boolean isEmpty() {
    return changes.isEmpty() && all().noneMatch(LinkConditions::impairs);
  }

  public boolean loses() {
    return all().anyMatch(each -> each.lossOrDefault().share() > 0);
  }

  /** Whether any link is set to drop what it loses, even if it loses nothing. */
  public boolean drops() {
    return all().anyMatch(each -> each.onLossOrDefault().drops());
  }

  public boolean limitsBandwidth() {
    return all().anyMatch(each -> each.bandwidthOrDefault().isLimited());
  }

  /** The ways of resending that a lost message may meet. */
  public List<OnLoss> resends() {
    return loses()
        ? all()
            .map(LinkConditions::onLossOrDefault)
            .filter(each -> !each.drops())
            .distinct()
            .toList()
        : List.of();
  }
}
