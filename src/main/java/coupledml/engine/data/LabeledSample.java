package coupledml.engine.data;

import coupledml.Finding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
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

  /** A fold number that no row has. Holding it out means training on all rows. */
  public static final int NO_FOLD = -1;

  public int size() {
    return rows.size();
  }

  /** The positions of a fold's rows. */
  public int[] inFold(int fold) {
    return IntStream.range(0, foldOf.length).filter(i -> foldOf[i] == fold).toArray();
  }

  public List<Example> rowsIn(int fold) {
    return Arrays.stream(inFold(fold)).mapToObj(rows::get).toList();
  }

  public List<Example> outsideFold(int fold) {
    return IntStream.range(0, foldOf.length)
        .filter(i -> foldOf[i] != fold)
        .mapToObj(rows::get)
        .toList();
  }

  /**
   * Returns the id of a row's cluster. Rows of one group, or duplicates of one row, share an id.
   * Any other row is a cluster by itself.
   */
  public long cluster(int row) {
    return grouped || rows.get(row).group() != 0 ? rows.get(row).group() : row;
  }

  /**
   * Returns the positions of at most {@code most} rows that have W. They are evenly spaced, because
   * duplicates are adjacent and a prefix would have too few distinct rows.
   */
  public int[] withW(int most) {
    int[] all = IntStream.range(0, size()).filter(i -> rows.get(i).w() != null).toArray();
    int count = Math.min(most, all.length);
    return IntStream.range(0, count).map(k -> all[(int) ((long) k * all.length / count)]).toArray();
  }

  public int clusters() {
    return (int) IntStream.range(0, size()).mapToLong(this::cluster).distinct().count();
  }

  /** The folds that hold rows, in ascending order. */
  public int[] usedFolds() {
    return Arrays.stream(foldOf).distinct().sorted().toArray();
  }

  public int foldsInUse() {
    return usedFolds().length;
  }

  public List<Finding> warnings() {
    return Copies.warnings(this);
  }

  /**
   * Returns a sample in which each row is replaced by the row at the same position in {@code
   * others}. The folds stay the same.
   */
  public LabeledSample withRows(List<Example> others) {
    return new LabeledSample(others, foldOf, folds, complete, grouped);
  }
}
