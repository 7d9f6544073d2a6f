package dev.tandem.toolkit.coloring;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import java.util.Arrays;
import java.util.BitSet;
import org.apiguardian.api.API;

/**
 * One agent's side of Distributed Ordered Colour Selection (Algorithm 2). Once the neighbours that
 * precede it have chosen, an agent takes the smallest colour that they left free. The caller
 * carries the messages.
 */
@API(status = INTERNAL)
public final class OrderedColoring {
  /** Where the first docsIds come from. */
  public static final Parameter FIRST_ORDER =
      Parameter.choice(
          "first-order",
          "the first DOCS order: by agent index as in the paper, or drawn from the seed, which is"
              + " far quicker on a chain or grid numbered in order",
          "index",
          "seeded");

  /** The stream of {@link Context#random} that docsIds use. */
  private static final int STREAM = 0;

  private final LocalProblem local;
  private final long[] ids;
  private final int[] colors;
  private long id;
  private int color;
  private int unheard;
  private int precedingUnheard;

  public OrderedColoring(LocalProblem local) {
    this.local = local;
    this.ids = new long[local.degree()];
    this.colors = new int[local.degree()];
  }

  /** An agent's docsId for a round. Ties go by index, so equal docsIds give the index order. */
  public static int drawId(Context<?> context, Parameters parameters, int round) {
    return round == 1 && startsByIndex(parameters)
        ? 0
        : (int) (context.random(round, STREAM) >>> 36);
  }

  /** Whether the first docsIds are all zero, and so known without a message. */
  public static boolean startsByIndex(Parameters parameters) {
    return parameters.text(FIRST_ORDER).equals("index");
  }

  /** Starts a selection from this agent's docsId and its neighbours', by slot. */
  public void begin(long ownId, long[] neighborIds) {
    id = ownId;
    System.arraycopy(neighborIds, 0, ids, 0, ids.length);
    Arrays.fill(colors, 0);
    color = 0;
    unheard = ids.length;
    precedingUnheard = 0;
    for (int slot = 0; slot < ids.length; slot++) {
      precedingUnheard += precedesMe(slot) ? 1 : 0;
    }
  }

  /** Freedom from deadlock rests on every agent using this one total order. */
  private static boolean isBefore(long docsId, int agent, long otherDocsId, int other) {
    return docsId < otherDocsId || (docsId == otherDocsId && agent < other);
  }

  private boolean precedesMe(int slot) {
    return isBefore(ids[slot], local.neighbor(slot), id, local.id());
  }

  /** Whether one neighbour comes before another in the order of docsIds. */
  public boolean precedes(int slot, int otherSlot) {
    return isBefore(ids[slot], local.neighbor(slot), ids[otherSlot], local.neighbor(otherSlot));
  }

  public void hear(int slot, int neighborColor) {
    colors[slot] = neighborColor;
    unheard--;
    precedingUnheard -= precedesMe(slot) ? 1 : 0;
  }

  /** Whether it is this agent's turn. No neighbour has its turn at the same time. */
  public boolean canSelect() {
    return color == 0 && precedingUnheard == 0;
  }

  /** Takes the smallest free colour, counted from 1. */
  public int select() {
    BitSet taken = new BitSet();
    for (int other : colors) {
      // No colour above the degree can stand in the way.
      taken.set(other <= colors.length ? other : 0);
    }
    color = taken.nextClearBit(1);
    return color;
  }

  /** Whether this agent has its colour and knows all its neighbours'. */
  public boolean isComplete() {
    return color != 0 && unheard == 0;
  }

  public int color() {
    return color;
  }

  public int colorOf(int slot) {
    return colors[slot];
  }

  /** Whether a neighbour is in the paper's PC(i). */
  public boolean isEarlier(int slot) {
    return colors[slot] < color;
  }

  /** The size of PC(i). */
  public int earlierCount() {
    int count = 0;
    for (int slot = 0; slot < colors.length; slot++) {
      count += isEarlier(slot) ? 1 : 0;
    }
    return count;
  }
}
