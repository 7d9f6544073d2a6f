package dev.tandem.experiment;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/** Fingerprints, by which a folder knows its plan. */
final class PlanFingerprint {
  private PlanFingerprint() {}

  static String of(List<?> parts) {
    return DigestUtils.sha256Hex(
        parts.stream()
            .map(Object::toString)
            .map(text -> text.length() + ":" + text)
            .collect(Collectors.joining()));
  }

  /** Short, and still unique among the most entries that a plan can have. */
  static String id(Object... parts) {
    return of(List.of(parts)).substring(0, 20);
  }
}
