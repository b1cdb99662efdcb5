package coupledml.model.encoding;

import coupledml.math.RowVector;
import coupledml.model.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a privileged text column as a few principal components of its TF-IDF weights. This is for
 * the learners that cannot take thousands of sparse features. It is never saved with a model.
 *
 * @param loadings for each component, an entry for each term
 * @param means the mean of each component. It is subtracted, so that a missing text, whose features
 *     are 0, counts as an average text.
 */
public record TextComponents(TextColumn text, float[][] loadings, double[] means)
    implements ColumnEncoding {

  /** Creates the encoding, centred on the term weights of a sample of texts. */
  public static TextComponents of(TextColumn text, double[][] directions, List<RowVector> sample) {
    // If all texts are identical there is no principal component, and the column gets one constant
    // feature.
    float[][] loadings = new float[Math.max(1, directions.length)][text.vocabulary().size()];
    for (int c = 0; c < directions.length; c++) {
      for (int j = 0; j < directions[c].length; j++) {
        loadings[c][j] = (float) directions[c][j];
      }
    }
    return new TextComponents(
        text,
        loadings,
        Arrays.stream(loadings)
            .mapToDouble(
                loading ->
                    sample.stream().mapToDouble(row -> dot(row, loading)).average().orElse(0))
            .toArray());
  }

  private static double dot(RowVector weights, float[] loading) {
    double sum = 0;
    for (int k = 0; k < weights.stored(); k++) {
      sum += weights.values()[k] * loading[weights.indexAt(k)];
    }
    return sum;
  }

  @Override
  public String name() {
    return text.name();
  }

  @Override
  public int width() {
    return loadings.length + text.flagged().length;
  }

  @Override
  public List<String> slotNames() {
    return IntStream.range(0, width())
        .mapToObj(
            feature ->
                name()
                    + (feature < loadings.length
                        ? " (component " + (feature + 1) + ")"
                        : " is missing"))
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name(), Block.Kind.COMPONENTS, loadings.length, text.flagged().length);
  }

  @Override
  public List<Term> commonTerms() {
    return text.commonTerms().stream()
        .map(
            term ->
                new Term(
                    name(),
                    term.text(),
                    term.share(),
                    RowVector.dense(
                        Arrays.stream(loadings)
                            .mapToDouble(loading -> dot(term.step(), loading))
                            .toArray())))
        .toList();
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      row.set(loadings.length, text.flagged().length);
      return false;
    }
    RowVector weights = text.vocabulary().weigh(Cells.text(cell));
    for (int c = 0; c < loadings.length; c++) {
      row.set(c, dot(weights, loadings[c]) - means[c]);
    }
    return true;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return text.export(graph, missing);
  }

  @Override
  public String describe() {
    return text.describe()
        + " in "
        + loadings.length
        + (loadings.length == 1 ? " component" : " components");
  }
}
