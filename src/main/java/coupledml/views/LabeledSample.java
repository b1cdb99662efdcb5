package coupledml.views;

import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The labeled rows on the driver, in the order of their hashes, with their folds.
 *
 * @param folds the number of folds; some may be empty when the sample is not complete
 * @param complete whether these are all the labeled rows
 */
public record LabeledSample(
    List<Example> rows, int[] foldOf, int folds, boolean complete, boolean grouped)
    implements Serializable {

  public int size() {
    return rows.size();
  }

  /** The positions of a fold's rows. */
  public int[] inFold(int fold) {
    return IntStream.range(0, foldOf.length).filter(i -> foldOf[i] == fold).toArray();
  }

  public List<Example> outsideFold(int fold) {
    return IntStream.range(0, foldOf.length)
        .filter(i -> foldOf[i] != fold)
        .mapToObj(rows::get)
        .toList();
  }

  public int foldsInUse() {
    return (int) Arrays.stream(foldOf).distinct().count();
  }

  /** The placebo's sample: W is dealt anew among the rows that have it. */
  public LabeledSample withShuffledW(long seed) {
    List<RowVector> deck =
        new ArrayList<>(rows.stream().map(Example::w).filter(Objects::nonNull).toList());
    Collections.shuffle(deck, new Random(Hashes.of(seed, rows.size())));
    Iterator<RowVector> next = deck.iterator();
    List<Example> shuffled = new ArrayList<>();
    rows.forEach(row -> shuffled.add(row.w() == null ? row : row.withW(next.next())));
    return new LabeledSample(shuffled, foldOf, folds, complete, grouped);
  }
}
