package dev.tandem.algorithm.lamdlsropt;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.toolkit.coloring.OrderedColoring;
import dev.tandem.toolkit.region.RegionAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code lamdls-ropt}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class LamdlsRopt extends RegionAlgorithm {
  public LamdlsRopt() {
    super(
        "lamdls-ropt",
        "latency-aware search in which groups of up to k agents move in their mediators' colour order",
        LamdlsRoptAgent::new,
        OrderedColoring.FIRST_ORDER);
  }
}
