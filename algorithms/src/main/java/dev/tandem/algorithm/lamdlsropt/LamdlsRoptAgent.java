package dev.tandem.algorithm.lamdlsropt;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.groupsearch.GroupMove;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Bid;
import dev.tandem.proto.v1.RegionMessage.Kind;
import dev.tandem.toolkit.coloring.GreedyOpening;
import dev.tandem.toolkit.coloring.OrderedColoring;
import dev.tandem.toolkit.region.Region;
import dev.tandem.toolkit.region.RoundAgent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Round 0 exchanges the starting values, and round 1 is DOCS, with a lone move as each colour is
 * chosen. In each later round an agent joins the first mediator that invites it, and adjacent
 * groups move one after another, by their mediators' colours and docsIds.
 */
final class LamdlsRoptAgent extends RoundAgent {
  private final Parameters parameters;
  private final GreedyOpening opening;
  private final OrderedColoring coloring;

  LamdlsRoptAgent(
      LocalProblem local, int value, Parameters parameters, Context<RegionMessage> context) {
    super(local, value, Region.of(parameters), context);
    this.parameters = parameters;
    this.opening = new GreedyOpening(local, view, context, this::announceColor);
    this.coloring = opening.coloring();
    opening.commitAlways();
  }

  @Override
  protected void open() {
    context.broadcast(message(Kind.VALUE).setValue(view.value()).setDocsId(docsId(1)).build());
    await(Kind.VALUE, local.degree(), this::beginOrdering);
  }

  private int docsId(int round) {
    return OrderedColoring.drawId(context, parameters, round);
  }

  private void beginOrdering(List<RegionMessage> openings) {
    for (RegionMessage theirs : openings) {
      opening.hearOpening(local.slotOf(theirs.getFrom()), theirs.getValue(), theirs.getDocsId());
    }
    if (nextRound()) {
      opening.begin(docsId(1));
      continueOrdering();
    }
  }

  /** Algorithm 2, lines 6-13. */
  private void continueOrdering() {

    if (coloring.isComplete()) {
      beginGroupRound();
    } else {
      await(Kind.COLOR, 1, heard -> onColor(heard.get(0)));
    }
  }

  private void onColor(RegionMessage message) {
    opening.hearColor(local.slotOf(message.getFrom()), message.getValue(), message.getColor());
    continueOrdering();
  }

  private void announceColor() {
    context.broadcast(
        message(Kind.COLOR).setColor(coloring.color()).setValue(view.value()).build());
  }

  /** A fresh docsId keeps mediators of one colour from waiting in a long line by index. */
  @Override
  protected Bid.Builder bidFor(GroupMove move) {
    return Bid.newBuilder().setColor(coloring.color()).setDocsId(docsId(round()));
  }

  /** Neighbours in this group or a later one wait for this agent, so the first values are PC's. */
  @Override
  protected void takePart(Bid first, List<Bid> claims) {
    int earlier = (int) claims.stream().filter(claim -> ORDER.compare(claim, first) < 0).count();
    awaitValues(earlier, () -> join(first, report(), () -> endTurn(claims.size() - earlier)));
  }

  /** Earlier groups may have moved since the proposal, so the values are chosen afresh. */
  @Override
  protected @Nullable GroupMove decide(GroupMove proposed, List<RegionMessage> willing) {
    return mediator().solve(willing);
  }
}
