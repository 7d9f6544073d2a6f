package dev.tandem.algorithm.lamdls;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.proto.v1.LamdlsMessage;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import dev.tandem.toolkit.coloring.OrderedColoring;
import org.apiguardian.api.API;

/** The service entry of {@code lamdls}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Lamdls extends BuiltInAlgorithm<LamdlsMessage> {
  public Lamdls() {
    super(
        "lamdls",
        "latency-aware search in which agents move alone, in a fixed colour order",
        LamdlsMessage.parser(),
        unused -> new Guarantee(true, 1),
        LamdlsAgent::new,
        OrderedColoring.FIRST_ORDER);
  }
}
