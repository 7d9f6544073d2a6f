package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.tandem.disk.AtomicFile;
import dev.tandem.disk.PortableFiles;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.run.Result;
import dev.tandem.timeline.Sequence;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The file from which a small traced run's report draws its messages. */
@API(status = INTERNAL)
public final class StoredSequence {
  public static final String FILE = "message-chart.json";

  private static final int FORMAT = 1;

  private record Stored(int format, Sequence chart) {}

  private StoredSequence() {}

  private static ObjectMapper mapper() {
    return JsonMapper.builder()
        .enable(
            DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
            DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
            DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
        .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
        .build();
  }

  /** Call it once the result is stored. An earlier run's chart does not stay beside that. */
  public static void store(Result result, Path folder) throws IOException {
    PortableFiles.deleteIfExists(folder.resolve(FILE));
    Optional<Sequence> chart = Sequence.of(result);
    if (chart.isPresent()) {
      AtomicFile.write(
          folder.resolve(FILE), out -> mapper().writeValue(out, new Stored(FORMAT, chart.get())));
    }
  }

  /** Empty if the folder has none; throws {@link InputException} if it cannot be read. */
  public static Optional<Sequence> read(Path folder) {
    Path file = folder.resolve(FILE);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    ObjectMapper mapper = mapper();
    try (InputStream in = Files.newInputStream(file)) {
      JsonNode tree = mapper.readTree(in);
      if (!tree.path("format").isInt() || tree.path("format").intValue() != FORMAT) {
        throw new InputException(
            file + " is not of format " + FORMAT + ", which this version of Tandem reads");
      }
      Sequence chart = mapper.treeToValue(tree, Stored.class).chart();
      if (!isSound(chart)) {
        throw new InputException(file + " is damaged");
      }
      return Optional.of(chart);
    } catch (JsonProcessingException | CharConversionException e) {
      throw new InputException(file + " is damaged", e);
    } catch (IOException e) {
      throw TextFile.failure(file.toString(), e);
    }
  }

  private static boolean isSound(Sequence chart) {
    Stream<Integer> agents =
        Stream.of(
                chart.handlers().stream().map(Sequence.Bar::agent),
                chart.messages().stream().map(Sequence.Line::from),
                chart.messages().stream().map(Sequence.Line::to),
                chart.moves().stream().map(Sequence.Dot::agent))
            .flatMap(each -> each);
    return !chart.handlers().isEmpty()
        && chart.agents().size() <= Sequence.MOST_AGENTS
        && agents.allMatch(agent -> agent >= 0 && agent < chart.agents().size())
        && chart.handlers().stream()
            .allMatch(bar -> bar.start() >= 0 && bar.start() <= Math.min(bar.end(), chart.until()))
        && chart.messages().stream()
            .allMatch(line -> line.sent() >= 0 && line.sent() <= line.arrived());
  }
}
