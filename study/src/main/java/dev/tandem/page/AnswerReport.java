package dev.tandem.page;

import dev.tandem.answer.Answer;
import dev.tandem.answer.Excerpt;
import dev.tandem.answer.SumLoad;
import dev.tandem.explain.StoredExplanation;
import dev.tandem.figure.Labels;
import dev.tandem.statistics.NumberText;
import dev.tandem.statistics.Table;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The part of a report that shows the answer itself. */
final class AnswerReport {
  private AnswerReport() {}

  static void addValues(Page page, Answer answer) {
    page.heading("The answer");
    if (answer.grid() != null && answer.timetable() == null) {
      GridSection.add(page, answer.grid());
    }
    if (answer.timetable() != null) {
      TimetableSection.add(page, answer.timetable());
      if (answer.grid() != null) {
        page.heading("By owner");
        GridSection.add(page, answer.grid());
      }
    }
    Table others = Table.of("value", "count", "variables");
    for (Answer.SameValue group : answer.others().shown()) {
      Excerpt<String> names = group.variables();
      others.add(
          group.value(),
          names.total(),
          names.shown().stream().map(Labels::isolated).collect(Collectors.joining(", "))
              + (names.omitted() > 0 ? ", and " + Table.show(names.omitted()) + " more" : ""));
    }
    page.table(others, StoredExplanation.FILE);
    page.note(
        answer.others().shown().stream().anyMatch(group -> group.variables().omitted() > 0)
            ? "A list that is cut short has the broken first, and then the dearest."
            : "",
        answer.others().omitted() > 0
            ? Table.show(answer.others().omitted()) + " more values are in result.json."
            : "");
  }

  static void addSums(Page page, Answer answer, String noun) {
    List<SumLoad> loads = answer.sums().shown();
    if (loads.isEmpty()) {
      return;
    }
    boolean priced = loads.stream().anyMatch(load -> load.price() != null);
    boolean costly = loads.stream().anyMatch(SumLoad::passesLimit);
    page.heading("Shared sums");
    Html html =
        new Html().open("div", "class", "box low", "tabindex", "0").open("table", "class", "sums");
    html.open("thead").open("tr").element("th", "sum").element("th", "load", "class", "number");
    html.element("th", "limit");
    if (priced) {
      html.element("th", "price", "class", "number");
    }
    if (costly) {
      html.element("th", noun, "class", "number");
    }
    html.element("th", "").close("tr", "thead").open("tbody");
    for (SumLoad load : loads) {
      html.open("tr").element("td", load.name());
      html.element("td", NumberText.grouped(load.load()), "class", "number " + look(load));
      html.element("td", load.limit(NumberText::grouped), "class", "short");
      if (priced) {
        BigDecimal price = load.price();
        html.element(
            "td",
            NumberText.rounded(price == null ? Double.NaN : price.doubleValue()),
            "class",
            "number");
      }
      if (costly) {
        BigDecimal cost = load.cost();
        html.element("td", cost == null ? "broken" : NumberText.grouped(cost), "class", "number");
      }
      addGauge(html.open("td"), load);
      html.close("td", "tr");
    }
    page.add(html.close("tbody", "table", "div"));
    page.note(
        "The broken come first, and then the dearest.",
        answer.sums().omitted() > 0
            ? "These are the first %d of %s."
                .formatted(loads.size(), Table.show(answer.sums().total()))
            : "",
        priced
            ? "A price estimates what one more unit of load would cost the others. It is positive"
                + " where the upper limit binds, and negative where the lower one does."
            : "");
  }

  /** A bar from zero to the load, with a stroke at each limit. */
  private static void addGauge(Html html, SumLoad load) {
    List<Double> limits =
        Stream.of(load.atLeast(), load.atMost())
            .filter(Objects::nonNull)
            .map(BigDecimal::doubleValue)
            .toList();
    double value = load.load().doubleValue();
    List<Double> all = Stream.concat(Stream.of(0.0, value), limits.stream()).toList();
    double low = Collections.min(all);
    double range = Math.max(Double.MIN_NORMAL, Collections.max(all) - low);
    html.open("div", "class", "gauge")
        .element(
            "div",
            "",
            "class",
            look(load),
            "style",
            "left:%s;width:%s"
                .formatted(
                    Html.percent((Math.min(0, value) - low) / range),
                    Html.percent(Math.abs(value) / range)));
    limits.forEach(
        limit -> html.element("span", "", "style", "left:" + Html.percent((limit - low) / range)));
    html.close("div");
  }

  static String look(SumLoad load) {
    return load.breaks() ? "over" : load.passesLimit() ? "past" : "";
  }

  /** Empty if all are shown. */
  static String worst(Excerpt<?> excerpt, String what) {
    return excerpt.omitted() == 0
        ? ""
        : "Of %s %s, these are the %d worst: the broken, and then the dearest."
            .formatted(Table.show(excerpt.total()), what, excerpt.shown().size());
  }
}
