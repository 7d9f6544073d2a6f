package dev.tandem.format.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apiguardian.api.API;

/** A user's table, with commas, semicolons or tabs between its cells. */
@API(status = INTERNAL)
public record CsvFile(char delimiter, List<Row> rows) {
  /** Cells without the spaces around them, and the line on which they end. */
  public record Row(int line, List<String> cells) {}

  public static CsvFile read(TextFile file) {
    // Comments and a spreadsheet's sep= line are blanked, so that other lines keep their numbers.
    String text = file.text().replaceAll("(?im)^(#|\"?sep=).*", "");
    char delimiter = delimiterOf(text);
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setTrim(true)
            .setIgnoreSurroundingSpaces(true)
            .get();
    // This parser refuses a quote that does not end, which univocity's lets pass.
    try (CSVParser parser = CSVParser.parse(text, format)) {
      return new CsvFile(
          delimiter,
          parser.stream()
              .map(row -> new Row((int) parser.getCurrentLineNumber(), row.toList()))
              .toList());
    } catch (IOException | UncheckedIOException e) {
      throw file.error(0, "not a CSV file: a quoted cell does not end properly");
    }
  }

  private static char delimiterOf(String text) {
    String heading = text.lines().filter(line -> line.matches(".*[,;\t].*")).findFirst().orElse("");
    CsvParserSettings settings = new CsvParserSettings();
    settings.setDelimiterDetectionEnabled(true, '\t', ';', ',');
    settings.setReadInputOnSeparateThread(false);
    CsvParser detector = new CsvParser(settings);
    detector.beginParsing(new StringReader(heading));
    detector.stopParsing();
    return detector.getDetectedFormat().getDelimiter();
  }
}
