package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;

/** Scores the greedy opening, and picks a method by what kind of component this is. */
record SurveyPhase() implements Phase {
  @Override
  public AutoOrder.Builder order(Director director) {
    return AutoOrder.newBuilder().setSurvey(true);
  }

  @Override
  public Phase next(Director director, PollReport report) {
    Survey survey = Survey.decode(report);
    director.surveyed(survey);
    if (director.isOptimal()) {
      director.context.describeMethod("one greedy pass");
      return new AwaitCommit(new End());
    }
    Phase search =
        survey.hard() > 0 || survey.ties() > 0 ? new PrunePhase(0) : new PreparePhase(false, false);
    return survey.isSmallOrThin()
        ? ExactPhase.ifAllowed(director, ExactPhase.QUICK_WORK, search)
        : search;
  }
}
