package dev.tandem.page;

import dev.tandem.answer.Timetable;
import dev.tandem.figure.Labels;
import dev.tandem.statistics.NumberText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A Gantt chart, and each resource's load over the same times. Places are shares of the width and
 * text is the page's own, so both can be read on any screen.
 */
final class TimetableSection {
  private static final int MOST_TICKS = 6;
  private static final int MOST_LEVELS = 6;

  private final Timetable timetable;
  private final double span;
  private final List<String> owners;
  private int hidden;

  private TimetableSection(Timetable timetable) {
    this.timetable = timetable;
    this.span = (double) (timetable.end() - timetable.start());
    this.owners =
        tasks()
            .map(Timetable.Task::owner)
            .distinct()
            .sorted(Comparator.comparingInt(String::length).thenComparing(name -> name))
            .toList();
  }

  static void add(Page page, Timetable timetable) {
    TimetableSection section = new TimetableSection(timetable);
    page.add(section.gantt());
    page.note(
        "The tasks run from %d to %d. Point at one to read its times."
            .formatted(timetable.start(), timetable.end()),
        AnswerReport.worst(timetable.lanes(), "rows"),
        section.hidden > 0 ? section.hidden + " more tasks of these rows found no room." : "",
        section.tasks().anyMatch(Timetable.Task::broken)
            ? "A red frame marks a task of a broken hard constraint."
            : "");
    if (!timetable.profiles().shown().isEmpty()) {
      page.heading("Load over time");
      timetable.profiles().shown().forEach(profile -> page.add(section.profile(profile)));
      page.note(
          "The line is the capacity, and a load above it is red.",
          timetable.slice() > 1
              ? "Each step stands for %d times, and shows the one with the least to spare."
                  .formatted(timetable.slice())
              : "",
          AnswerReport.worst(timetable.profiles(), "resources"));
    }
  }

  private Stream<Timetable.Task> tasks() {
    return timetable.lanes().shown().stream().flatMap(lane -> lane.tasks().shown().stream());
  }

  /** Colours follow an owner from one resource to the next, so lone tasks need none. */
  private boolean isColoured() {
    return tasks().count() > owners.size();
  }

  private String colour(String owner) {
    return isColoured() ? "c" + owners.indexOf(owner) % GridSection.COLOURS : "s1";
  }

  private Html gantt() {
    Html html = new Html();
    if (isColoured() && owners.size() <= GridSection.COLOURS) {
      html.open("p", "class", "legend");
      for (String owner : owners) {
        html.open("span").element("span", "", "class", "key " + colour(owner));
        html.element("bdi", owner).close("span");
      }
      html.close("p");
    }
    html.open("div", "class", "box timed", "tabindex", "0");
    addAxis(html);
    for (Timetable.Lane lane : timetable.lanes().shown()) {
      hidden += lane.tasks().omitted();
      beginRow(html, lane.name(), "");
      for (List<Timetable.Task> level : levels(lane)) {
        html.open("div", "class", lane.tasks().total() > 1 ? "level" : "level thin");
        level.forEach(task -> addTask(html, task, lane.name()));
        html.close("div");
      }
      html.close("div", "div");
    }
    return html.close("div");
  }

  /** Tasks that overlap go one under another. */
  private List<List<Timetable.Task>> levels(Timetable.Lane lane) {
    List<List<Timetable.Task>> levels = new ArrayList<>();
    for (Timetable.Task task :
        lane.tasks().shown().stream()
            .sorted(Comparator.comparingLong(Timetable.Task::start))
            .toList()) {
      int level = 0;
      while (level < levels.size()
          && levels.get(level).get(levels.get(level).size() - 1).end() > task.start()) {
        level++;
      }
      if (level == MOST_LEVELS) {
        hidden++;
      } else if (level == levels.size()) {
        levels.add(new ArrayList<>(List.of(task)));
      } else {
        levels.get(level).add(task);
      }
    }
    return levels;
  }

  private void addTask(Html html, Timetable.Task task, String lane) {
    String times = task.start() + "–" + task.end();
    html.open(
            "div",
            "class",
            "task " + colour(task.owner()) + (task.broken() ? " broken" : ""),
            "style",
            "left:%s;width:%s"
                .formatted(
                    place(task.start()), Html.percent((double) (task.end() - task.start()) / span)),
            "title",
            Labels.isolated(task.name()) + ": " + times)
        .element("bdi", task.name().equals(lane) ? times : task.name())
        .close("div");
  }

  private String place(long time) {
    return Html.percent((double) (time - timetable.start()) / span);
  }

  private static void beginRow(Html html, String name, String look) {
    html.open("div", "class", "lane " + look)
        .element("div", name, "class", "name", "title", name)
        .open("div", "class", "track");
  }

  /** Round times, and so few that their labels fit side by side on a phone. */
  private void addAxis(Html html) {
    int digits = Math.max(("" + timetable.start()).length(), ("" + timetable.end()).length());
    int most = Math.max(1, Math.min(MOST_TICKS, 30 / (digits + 2)));
    long step =
        LongStream.iterate(1, power -> 10 * power)
            .flatMap(power -> LongStream.of(power, 2 * power, 5 * power))
            .filter(size -> span / (double) size <= most)
            .findFirst()
            .orElseThrow();
    beginRow(html, "", "axis");
    for (long time = -Math.floorDiv(-timetable.start(), step) * step;
        time <= timetable.end();
        time += step) {
      html.element("span", Long.toString(time), "style", "left:" + place(time));
    }
    html.close("div", "div");
  }

  private Html profile(Timetable.Profile profile) {
    int tightest = profile.tightest();
    Html html = new Html().open("div", "class", "timed profile");
    html.open("p")
        .element(
            "strong",
            Labels.isolated(profile.name()),
            "class",
            profile.overloaded(tightest) ? "over" : "")
        .element(
            "span",
            " is %s %s time %d, with a load of %s against %s."
                .formatted(
                    profile.overloaded(tightest) ? "most overloaded" : "nearest its capacity",
                    timetable.slice() > 1 ? "near" : "at",
                    timetable.start() + tightest * timetable.slice(),
                    NumberText.grouped(profile.loads().get(tightest)),
                    NumberText.grouped(profile.capacities().get(tightest))))
        .close("p");
    BigDecimal top = Collections.max(profile.loads()).max(Collections.max(profile.capacities()));
    IntToDoubleFunction load = point -> share(profile.loads().get(point), top);
    IntToDoubleFunction capacity = point -> share(profile.capacities().get(point), top);
    beginPlot(html, "load, 0 to " + NumberText.grouped(top), "load");
    addSteps(
        html,
        "excess",
        profile,
        point -> profile.overloaded(point) ? load.applyAsDouble(point) : 0);
    addSteps(
        html,
        "used",
        profile,
        point -> Math.min(load.applyAsDouble(point), capacity.applyAsDouble(point)));
    addSteps(html, "capacity", profile, capacity);
    html.close("svg", "div", "div");
    if (profile.prices().size() == profile.loads().size()) {
      BigDecimal dearest = Collections.max(profile.prices());
      beginPlot(html, "price, 0 to " + NumberText.rounded(dearest.doubleValue()), "price");
      addSteps(html, "priced", profile, point -> share(profile.prices().get(point), dearest));
      html.close("svg", "div", "div");
    }
    addAxis(html);
    return html.close("div");
  }

  private static double share(BigDecimal part, BigDecimal whole) {
    return whole.signum() > 0 ? part.doubleValue() / whole.doubleValue() : 0;
  }

  private void beginPlot(Html html, String name, String look) {
    beginRow(html, name, look);
    html.open(
        "svg",
        "viewBox",
        String.format(Locale.ROOT, "0 0 %.3f 100", span / (double) timetable.slice()),
        "preserveAspectRatio",
        "none",
        "role",
        "img",
        "aria-label",
        name);
  }

  /** Heights are from 0 to 1. The ends lie on the floor just outside the picture. */
  private static void addSteps(
      Html html, String look, Timetable.Profile profile, IntToDoubleFunction height) {
    int points = profile.loads().size();
    html.path(
        look,
        IntStream.range(0, points)
            .mapToObj(
                point ->
                    String.format(
                        Locale.ROOT, "V%.1fH%d", 100 - 97 * height.applyAsDouble(point), point + 1))
            .collect(Collectors.joining("", "M-1 100", "h1V100")));
  }
}
