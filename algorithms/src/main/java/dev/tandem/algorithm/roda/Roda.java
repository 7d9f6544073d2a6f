package dev.tandem.algorithm.roda;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.toolkit.region.RegionAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code roda}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Roda extends RegionAlgorithm {
  public Roda() {
    super(
        "roda",
        "synchronous search in which the largest gain among adjacent groups of up to k agents moves",
        RodaAgent::new);
  }
}
