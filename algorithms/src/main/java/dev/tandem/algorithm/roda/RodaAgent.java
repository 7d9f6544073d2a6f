package dev.tandem.algorithm.roda;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.groupsearch.GroupMove;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Bid;
import dev.tandem.proto.v1.RegionMessage.Report;
import dev.tandem.toolkit.region.Region;
import dev.tandem.toolkit.region.RoundAgent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A group moves if its gain beats that of every group that overlaps or touches it. */
final class RodaAgent extends RoundAgent {
  RodaAgent(LocalProblem local, int value, Parameters parameters, Context<RegionMessage> context) {
    super(local, value, Region.of(parameters), context);
  }

  @Override
  protected void open() {
    announceValue();
    awaitValues(local.degree(), this::beginGroupRound);
  }

  @Override
  protected Bid.Builder bidFor(GroupMove move) {
    return Bid.newBuilder().setGain(move.gain());
  }

  @Override
  protected void takePart(Bid best, List<Bid> claims) {
    if (claims.isEmpty() || ORDER.compare(best, claims.get(0)) <= 0) {
      // The scores that the mediator has are still true.
      join(best, Report.newBuilder().setValue(view.value()).build(), () -> endTurn(claims.size()));
    } else {
      decline(best);
      announceValue();
      endTurn(claims.size());
    }
  }

  @Override
  protected @Nullable GroupMove decide(GroupMove proposed, List<RegionMessage> willing) {
    return willing.size() == proposed.agents().length ? proposed : null;
  }
}
