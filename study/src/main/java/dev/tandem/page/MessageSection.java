package dev.tandem.page;

import dev.tandem.figure.SequenceChart;
import dev.tandem.problem.InputException;
import dev.tandem.statistics.NumberText;
import dev.tandem.store.StoredRun;
import dev.tandem.store.StoredSequence;
import dev.tandem.timeline.Sequence;

/** The message sequence chart in the report of a small traced run. */
final class MessageSection {
  private MessageSection() {}

  static void add(Page page, StoredRun run) {
    try {
      // An older version of Tandem may have replaced the result, and left the chart.
      StoredSequence.read(run.folder())
          .filter(chart -> (double) chart.allMessages() == run.number("end_messages"))
          .ifPresent(chart -> add(page, chart));
    } catch (InputException e) {
      page.undrawn("the messages could not be drawn: " + e.getMessage());
    }
  }

  private static void add(Page page, Sequence chart) {
    String all = NumberText.rounded((double) chart.allMessages());
    String shown =
        chart.messages().size() == chart.allMessages()
            ? "The chart shows all %s messages between owners.".formatted(all)
            : "The chart shows %s of the run's %s messages between owners, from the start of its trace."
                .formatted(NumberText.rounded(chart.messages().size()), all);
    page.heading("Messages");
    page.paragraph(
        shown
            + (chart.timed()
                ? " Time runs downwards."
                : " The run's clock did not advance, so the chart gives only their order.")
            + " Point at a message or a move to see what it is.");
    page.tallDrawing(SequenceChart.draw(chart));
  }
}
