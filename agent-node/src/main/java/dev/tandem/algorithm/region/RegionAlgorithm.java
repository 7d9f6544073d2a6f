package dev.tandem.algorithm.region;

import com.google.protobuf.Parser;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameters;
import dev.tandem.proto.v1.RegionMessage;

/** What the service entries of the region-optimal algorithms share. */
public abstract class RegionAlgorithm implements Algorithm<RegionMessage> {
  protected RegionAlgorithm() {}

  @Override
  public final Guarantee guarantee(Parameters parameters) {
    return Region.of(parameters).guarantee();
  }

  @Override
  public final Parser<RegionMessage> parser() {
    return RegionMessage.parser();
  }
}
