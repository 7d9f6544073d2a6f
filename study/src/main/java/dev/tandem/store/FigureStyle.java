package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * How a figure is drawn, whatever it shows.
 *
 * @param inches its width; 0 suits a screen
 * @param sharedX whether panels with the same x title have the same range
 * @param bands one of {@link #BANDS}
 * @param notes whether the notes are printed inside the figure, or only in its caption
 */
@API(status = INTERNAL)
public record FigureStyle(
    double inches,
    boolean logX,
    boolean logY,
    boolean sharedX,
    boolean sharedY,
    String bands,
    boolean notes) {
  public static final List<String> BANDS = List.of("auto", "paired", "sem", "ci", "none");
  public static final FigureStyle PLAIN = plain(false);

  public static FigureStyle plain(boolean logX) {
    return new FigureStyle(0, logX, false, false, false, "auto", true);
  }
}
