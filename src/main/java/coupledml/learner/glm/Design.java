package coupledml.learner.glm;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.data.Standardizer;
import coupledml.engine.select.LossWeights;
import coupledml.math.Blas;
import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The layout of the unknowns of a generalized linear learner. The vector holds, for each score, the
 * coefficients β of the standardized (1, X). After all of those it holds, for each score, the
 * coefficients γ of the standardized (1, X, W).
 *
 * <p>Columns are always scaled, because the solvers converge faster that way. If the user turned
 * standardization off, each coefficient's penalty is adjusted to undo the scaling. A sparse design
 * leaves out constant columns, which are most of the columns of a hashed table.
 */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BLOCK_ROWS = 4096;
  private static final int BLOCK_ENTRIES = 1 << 19;

  // Keeps coefficients finite where a class has no rows, or labels are separable and α is 0.
  private static final double LEAST_PENALTY = 1e-9;

  private final Link link;
  private final int xSize;
  private final int rawXSize;
  // The columns of (X, W) that have coefficients.
  private final int[] columns;

  // Each column's position in that list, or -1 if it has none.
  private final int[] places;
  private final Standardizer standardizer;
  private final boolean standardize;
  private final boolean sparse;
  private final int[] centred;

  public Design(DataProfile<?> profile, Link link, boolean standardize, boolean sparse) {
    this.link = link;
    this.rawXSize = profile.layout().xSize();
    this.standardize = standardize;
    this.sparse = sparse;
    this.places = new int[rawXSize + profile.layout().wSize()];
    this.columns =
        IntStream.range(0, places.length).filter(j -> !sparse || profile.variance(j) > 0).toArray();
    Arrays.setAll(places, j -> Math.max(-1, Arrays.binarySearch(columns, j)));
    this.xSize = (int) Arrays.stream(columns).filter(j -> j < rawXSize).count();
    this.standardizer =
        sparse ? Standardizer.ofSparse(profile, columns) : Standardizer.of(profile, true);
    this.centred =
        IntStream.range(0, columns.length)
            .filter(j -> !sparse || standardizer.center()[j] != 0)
            .toArray();
  }

  public Link link() {
    return link;
  }

  /** Returns the size of (1, X). */
  public int p() {
    return xSize + 1;
  }

  /** Returns the size of (1, X, W). */
  public int q() {
    return standardizer.center().length;
  }

  /**
   * Returns the number of unknowns without building a design. For a numeric label, pass one class.
   */
  public static long unknowns(Layout layout, int classes) {
    return Math.max(1, classes - 1) * (2L * layout.xSize() + layout.wSize() + 2);
  }

  public int unknowns() {
    return link.scores() * (p() + q());
  }

  public int betaAt(int score) {
    return score * p();
  }

  public int gammaAt(int score) {
    return link.scores() * p() + score * q();
  }

  /**
   * Returns {@code factor} times Σ weight·z² for each standardized column z of (1, X, W).
   *
   * @param views the statistics of X, and those of W
   */
  double[] squares(List<ColumnStats> views, double factor) {
    double[] squares = new double[q()];
    squares[0] = factor * views.get(0).weight();
    for (int k = 0; k < columns.length; k++) {
      ColumnStats stats = views.get(k < xSize ? 0 : 1);
      int j = columns[k] - (k < xSize ? 0 : rawXSize);
      double offset = stats.mean(j) - standardizer.center()[k];
      squares[k + 1] =
          factor
              * stats.weight()
              * (stats.variance(j) + offset * offset)
              / Math.pow(standardizer.scale()[k], 2);
    }
    return squares;
  }

  /** Returns the ridge penalty of one unknown. */
  public double penalty(int unknown, LossWeights terms) {
    boolean ofF = unknown < gammaAt(0);
    int column = ofF ? unknown % p() : (unknown - gammaAt(0)) % q();
    double scale = standardize || column == 0 ? 1 : standardizer.scale()[column - 1];
    return LEAST_PENALTY
        + (column == 0 ? 0 : (ofF ? terms.alphaF() : terms.alphaG()) / (scale * scale));
  }

  /**
   * Returns whether an unknown is held at zero, as the X coefficients of a teacher that sees only W
   * are.
   */
  public boolean isPinned(int unknown, LossWeights terms) {
    int column = unknown < gammaAt(0) ? 0 : (unknown - gammaAt(0)) % q();
    return !terms.teacherSeesX() && column > 0 && column < p();
  }

  /**
   * Returns f as a function that gives the scores that {@link coupledml.engine.select.Loss} takes.
   */
  public Function<RowVector, double[]> student(double[] unknowns) {
    List<LinearPredictor> f = toRaw(unknowns, false);
    return x ->
        f.size() == 1
            ? link.outputs(f.get(0).predict(x))
            : f.stream().mapToDouble(logit -> logit.value(x)).toArray();
  }

  /**
   * Returns f or g in terms of the raw columns. That is one function for a numeric label or two
   * classes, and otherwise one for each class.
   */
  public List<LinearPredictor> toRaw(double[] unknowns, boolean teacher) {
    int size = teacher ? q() : p();
    List<double[]> mixes = link.scores() == 1 ? List.of(new double[] {1}) : List.of(link.basis());
    return mixes.stream()
        .map(
            mix -> {
              double[] standardized = new double[size];
              for (int a = 0; a < mix.length; a++) {
                int from = teacher ? gammaAt(a) : betaAt(a);
                Blas.addScaled(
                    standardized, mix[a], Arrays.copyOfRange(unknowns, from, from + size), 0, size);
              }
              LinearPredictor kept = standardizer.toRaw(standardized, 0);
              double[] all = new double[teacher ? places.length : rawXSize];
              Arrays.setAll(all, j -> places[j] < 0 ? 0 : kept.coefficients()[places[j]]);
              return new LinearPredictor(kept.intercept(), all);
            })
        .toList();
  }

  public List<RowBlock> pack(List<Example> examples) {
    List<RowBlock> blocks = new ArrayList<>();
    pack(examples.iterator()).forEachRemaining(blocks::add);
    return blocks;
  }

  /** Packs examples into blocks lazily, keeping their order. */
  public Iterator<RowBlock> pack(Iterator<Example> examples) {
    return Stream.generate(() -> examples.hasNext() ? nextBlock(examples) : null)
        .takeWhile(Objects::nonNull)
        .iterator();
  }

  private RowBlock nextBlock(Iterator<Example> examples) {
    List<Example> rows = new ArrayList<>();
    int most = 0;
    while (examples.hasNext() && rows.size() < BLOCK_ROWS && most < BLOCK_ENTRIES) {
      Example row = examples.next();
      rows.add(row);
      most += 1 + centred.length + (sparse ? row.stored() : 0);
    }
    int[] starts = new int[rows.size() + 1];
    int[] xCounts = new int[rows.size()];
    boolean[] hasW = new boolean[rows.size()];
    int[] indices = new int[sparse ? most : 0];
    double[] values = new double[most];
    int next = 0;
    for (int i = 0; i < rows.size(); i++) {
      RowVector w = rows.get(i).w();
      values[next++] = 1;
      next = append(rows.get(i).x(), 0, indices, values, next);
      xCounts[i] = next - starts[i];
      hasW[i] = w != null;
      next = w == null ? next : append(w, rawXSize, indices, values, next);
      starts[i + 1] = next;
    }
    return new RowBlock(
        starts,
        xCounts,
        hasW,
        sparse ? indices : null,
        values,
        rows.stream().mapToDouble(Example::label).toArray(),
        rows.stream().mapToDouble(Example::weight).toArray());
  }

  /** Writes the standardized entries of a row's X or W, and returns the position after them. */
  private int append(RowVector view, int offset, int[] indices, double[] values, int at) {
    double[] center = standardizer.center();
    double[] scale = standardizer.scale();
    if (!sparse) {
      view.copyTo(values, at);
      for (int j = 0; j < view.size(); j++) {
        values[at + j] = (values[at + j] - center[offset + j]) / scale[offset + j];
      }
      return at + view.size();
    }
    int next = at;
    int end = offset == 0 ? xSize : columns.length;
    int found = Arrays.binarySearch(centred, offset == 0 ? 0 : xSize);
    int c = found < 0 ? -found - 1 : found;
    for (int k = 0; k < view.stored() || (c < centred.length && centred[c] < end); ) {
      int stored = k < view.stored() ? places[offset + view.indexAt(k)] : end;
      if (stored < 0) {
        k++;
        continue;
      }
      int column = Math.min(stored, c < centred.length ? centred[c] : end);
      double value = column == stored ? view.values()[k++] : 0;
      c += c < centred.length && centred[c] == column ? 1 : 0;
      if (value != center[column]) {
        indices[next] = column + 1;
        values[next++] = (value - center[column]) / scale[column];
      }
    }
    return next;
  }
}
