package dev.tandem.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tandem.format.text.TextFile;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Fingerprints, by which a folder knows its plan. */
final class PlanFingerprint {
  private final MessageDigest sha;

  private PlanFingerprint() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  static String of(List<?> parts) {
    PlanFingerprint digest = new PlanFingerprint();
    for (Object part : parts) {
      String text = part.toString();
      digest.add(text.length() + ":" + text);
    }
    return digest.finish();
  }

  /** Short, and still unique among the most entries that a plan can have. */
  static String id(Object... parts) {
    return of(List.of(parts)).substring(0, 20);
  }

  /** Of the text, so that other line ends or compression make no difference. */
  static String ofFile(Path file) {
    PlanFingerprint digest = new PlanFingerprint();
    digest.add(TextFile.open(file).text());
    return digest.finish();
  }

  private void add(String text) {
    sha.update(text.getBytes(UTF_8));
  }

  private String finish() {
    return HexFormat.of().formatHex(sha.digest());
  }
}
