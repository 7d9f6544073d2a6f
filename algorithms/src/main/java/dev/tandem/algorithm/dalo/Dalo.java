package dev.tandem.algorithm.dalo;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.toolkit.region.RegionAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code dalo}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Dalo extends RegionAlgorithm {
  public Dalo() {
    super(
        "dalo",
        "asynchronous search in which groups of up to k agents move under locks and timers",
        DaloAgent::new,
        DaloAgent.WINDOW);
  }
}
