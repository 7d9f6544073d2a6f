package dev.tandem.algorithm.mgm;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.proto.v1.MgmMessage;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code mgm}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Mgm extends BuiltInAlgorithm<MgmMessage> {
  public Mgm() {
    super(
        "mgm",
        "two-phase search in which the largest gain in a neighbourhood moves",
        MgmMessage.parser(),
        unused -> new Guarantee(true, 1),
        (local, value, parameters, context) -> new MgmAgent(local, value, context));
  }
}
