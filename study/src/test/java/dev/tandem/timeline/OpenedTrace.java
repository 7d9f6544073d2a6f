package dev.tandem.timeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.run.Result;
import dev.tandem.store.ResultJson;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A trace, read by the rules of Perfetto's importer: events go in order of time, a mark is a slice
 * of no length, and each end of an arrow is tied to the slice that was last begun on its track.
 * Reading fails on whatever Perfetto would drop or tie wrongly.
 */
public final class OpenedTrace {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  /** Times are nanoseconds. */
  public record Slice(
      String track, String name, String category, long start, long end, JsonNode args) {}

  public record Flow(String category, Slice from, long sent, Slice to, long arrived) {}

  public final List<Slice> slices = new ArrayList<>();
  public final List<Flow> arrows = new ArrayList<>();
  public final JsonNode facts;
  private final JsonNode result;

  public OpenedTrace(String trace, String resultJson) throws IOException {
    JsonNode whole = JSON.readTree(trace);
    this.result = JSON.readTree(resultJson);
    this.facts = whole.get("otherData");
    Map<Integer, String> tracks = new HashMap<>();
    List<JsonNode> events = new ArrayList<>();
    for (JsonNode event : whole.get("traceEvents")) {
      if (event.get("name").asText().equals("thread_name")) {
        tracks.put(event.get("tid").asInt(), event.at("/args/name").asText());
      } else if ("Xisf".contains(event.get("ph").asText())) {
        events.add(event);
      }
    }
    events.sort(Comparator.comparingLong(event -> nanos(event, "ts")));
    Map<Integer, Slice> open = new HashMap<>();
    Map<String, Flow> begun = new HashMap<>();
    for (JsonNode event : events) {
      int tid = event.get("tid").asInt();
      long time = nanos(event, "ts");
      String phase = event.get("ph").asText();
      String category = event.get("cat").asText();
      Slice top = open.get(tid);
      if (phase.equals("X") || phase.equals("i")) {
        long end = phase.equals("X") ? time + nanos(event, "dur") : time;
        Slice slice =
            new Slice(
                tracks.get(tid),
                event.get("name").asText(),
                category,
                time,
                end,
                event.get("args"));
        require(slice.track() != null && time >= 0 && end >= time, "is malformed", event);
        require(
            phase.equals("X")
                ? top == null || top.end() <= time
                : top != null && top.start() < time,
            "overlaps",
            event);
        slices.add(slice);
        open.put(tid, slice);
        continue;
      }
      require(top != null && top.start() < time && time < top.end(), "is in no slice", event);
      String id = event.get("id") + category + event.get("name");
      if (phase.equals("s")) {
        require(begun.put(id, new Flow(category, top, time, top, time)) == null, "is twice", event);
      } else {
        Flow flow = begun.remove(id);
        require(flow != null && flow.sent() < top.start(), "goes back in time", event);
        require(event.path("bp").asText().equals("e"), "is tied to the next slice", event);
        arrows.add(new Flow(category, flow.from(), flow.sent(), top, time));
      }
    }
    assertThat(begun).as("arrows with no end").isEmpty();
  }

  public static OpenedTrace of(Result result) {
    try {
      StringWriter trace = new StringWriter();
      StringWriter json = new StringWriter();
      ChromeTrace.write(result, trace);
      ResultJson.write(result, json);
      return new OpenedTrace(trace.toString(), json.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void require(boolean holds, String otherwise, JsonNode event) {
    if (!holds) {
      throw new AssertionError(event + " " + otherwise);
    }
  }

  private static long nanos(JsonNode event, String field) {
    return event.get(field).decimalValue().movePointRight(3).longValueExact();
  }

  public List<Slice> named(String name) {
    return slices.stream().filter(slice -> slice.name().equals(name)).toList();
  }

  public List<Slice> inCategory(String category) {
    return slices.stream().filter(slice -> slice.category().startsWith(category)).toList();
  }

  private long arrowsIn(String category) {
    return arrows.stream().filter(arrow -> arrow.category().equals(category)).count();
  }

  /**
   * Checks the whole trace of a run that was not resumed against its result.
   *
   * @param slack by how much, in the result's unit, a part of the critical path may differ
   */
  public OpenedTrace assertAgreesWithResult(double slack) {
    assertThat(facts.get("complete").asBoolean()).isTrue();
    assertThat(arrows.size()).isEqualTo(result.get("end_messages").asInt());
    assertThat(arrows.size() - arrowsIn("message,after"))
        .isEqualTo(result.get("messages").asLong());
    for (Flow arrow : arrows) {
      require(arrow.from().category().startsWith("handler"), "left no handler", arrow.to().args());
      require(
          arrow.from().track().startsWith(arrow.to().args().get("from").asText()),
          "has another sender",
          arrow.to().args());
    }
    assertThat(arrows.stream().map(Flow::to).distinct().count()).isEqualTo(arrows.size());
    assertThat(arrowsIn("message,critical")).isEqualTo(result.at("/critical_path/hops").asLong());
    double unit = result.get("time_unit").asText().equals("ms") ? 1e6 : 1e3;
    long reached = 0;
    for (Slice stretch : inCategory("path")) {
      assertThat(stretch.start()).isEqualTo(reached);
      reached = stretch.end();
    }
    assertThat((double) reached / unit).isCloseTo(result.get("time").asDouble(), within(0.00051));
    for (String part : List.of("delay", "lateness", "computation")) {
      assertThat(
              named(part).stream()
                  .mapToDouble(slice -> (double) (slice.end() - slice.start()) / unit)
                  .sum())
          .as(part)
          .isCloseTo(result.at("/critical_path/" + part).asDouble(), within(slack + 0.00051));
    }
    for (Slice last : named("move (last improvement)")) {
      assertThat(last.args().get("cost").decimalValue())
          .isEqualByComparingTo(result.get("cost").decimalValue());
    }
    return this;
  }
}
