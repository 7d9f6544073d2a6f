package dev.tandem.delay;

import dev.tandem.problem.Problem;
import java.util.List;
import java.util.stream.Stream;

/** A network with other defaults for loss, on-loss or bandwidth, or with more notes. */
record ImpairedNetwork(Network delayed, LinkConditions defaults, List<String> ownNotes)
    implements Network {
  @Override
  public List<String> notes() {
    return Stream.concat(delayed.notes().stream(), ownNotes.stream()).distinct().toList();
  }

  @Override
  public Network withoutOverrides() {
    return delayed.withoutOverrides();
  }

  @Override
  public Impairments impairments() {
    return delayed.impairments().with(defaults);
  }

  @Override
  public boolean isFifo() {
    return delayed.isFifo();
  }

  @Override
  public Network placedFor(Problem problem) {
    return delayed.placedFor(problem).with(defaults).noting(ownNotes);
  }

  @Override
  public Delay between(String from, String to) {
    return delayed.between(from, to);
  }

  @Override
  public List<Delay> delays() {
    return delayed.delays();
  }

  @Override
  public String describe() {
    return delayed.describe();
  }

  @Override
  public List<String> groupsOf(String agent) {
    return delayed.groupsOf(agent);
  }
}
