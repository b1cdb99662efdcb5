package coupledml.model.encoding;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a text column, each with its inverse document frequency. Both are saved with the
 * model.
 */
public final class Vocabulary implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Only terms in at least this share of the rows may be shown in a report. A rarer word could be a
   * name from a private note.
   */
  private static final double COMMON_SHARE = 0.02;

  private static final int MOST_COMMON_TERMS = 1000;

  private final String[] terms;
  private final double[] idf;

  /**
   * An open-addressing hash table of feature indices, with -1 for an empty slot. Unlike a HashMap,
   * it can be searched without creating a string.
   */
  private transient volatile int @Nullable [] table;

  public Vocabulary(List<String> terms, double[] idf) {
    this.terms = terms.toArray(String[]::new);
    this.idf = idf.clone();
  }

  public List<String> terms() {
    return List.of(terms);
  }

  public int size() {
    return terms.length;
  }

  /**
   * Returns the text's TF-IDF vector. Each term gets (1 + ln(count)) times its inverse document
   * frequency, and the vector is scaled to unit length. Training does not standardize these
   * features. A text with no known term gives zeros.
   */
  public RowVector weigh(String text) {
    int[] features = featuresOf(text);
    double[] weights = new double[features.length];
    int stored = 0;
    double squares = 0;
    for (int from = 0, to = 1; from < features.length; from = to++) {
      while (to < features.length && features[to] == features[from]) {
        to++;
      }
      // StrictMath gives the same bits on every machine, which matters because a row's hash decides
      // its fold.
      double weight = idf[features[from]] * (to - from == 1 ? 1 : 1 + StrictMath.log(to - from));
      squares += weight * weight;
      features[stored] = features[from];
      weights[stored++] = weight;
    }
    double length = Math.sqrt(squares);
    for (int k = 0; k < stored; k++) {
      weights[k] /= length;
    }
    return new RowVector(
        terms.length, Arrays.copyOf(features, stored), Arrays.copyOf(weights, stored));
  }

  /** The terms that many rows share, commonest first. */
  List<Term> common(String column) {
    double[] shares = Arrays.stream(idf).map(weight -> Math.exp(1 - weight)).toArray();
    double typicalLength =
        Math.sqrt(IntStream.range(0, size()).mapToDouble(j -> shares[j] * idf[j] * idf[j]).sum());
    return IntStream.range(0, size())
        .filter(j -> shares[j] >= COMMON_SHARE)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> idf[j]))
        .limit(MOST_COMMON_TERMS)
        .map(
            j ->
                new Term(
                    column,
                    terms[j],
                    shares[j],
                    new RowVector(size(), new int[] {j}, new double[] {idf[j] / typicalLength})))
        .toList();
  }

  /**
   * Returns the feature indices of the text's known terms in ascending order, with one entry for
   * each occurrence.
   */
  private int[] featuresOf(String text) {
    Matches matches = new Matches(table());
    Tokenizer.terms(text, matches);
    int[] features = Arrays.copyOf(matches.features, matches.count);
    Arrays.sort(features);
    return features;
  }

  private int[] table() {
    int[] built = table;
    if (built == null) {
      built = new int[4 * Integer.highestOneBit(2 * terms.length + 1)];
      Arrays.fill(built, -1);
      for (int feature = 0; feature < terms.length; feature++) {
        int at = home(terms[feature].hashCode(), built);
        while (built[at] >= 0) {
          at = (at + 1) & (built.length - 1);
        }
        built[at] = feature;
      }
      table = built;
    }
    return built;
  }

  private static int home(int hash, int[] table) {
    return (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(table.length - 1);
  }

  private final class Matches implements Tokenizer.Sink {
    private final int[] index;
    private int[] features = new int[64];
    private int count;

    Matches(int[] index) {
      this.index = index;
    }

    @Override
    public void accept(char[] buffer, int from, int to) {
      int hash = 0;
      for (int i = from; i < to; i++) {
        hash = 31 * hash + buffer[i];
      }
      for (int at = home(hash, index); index[at] >= 0; at = (at + 1) & (index.length - 1)) {
        String term = terms[index[at]];
        if (term.hashCode() == hash && spells(term, buffer, from, to)) {
          features = count < features.length ? features : Arrays.copyOf(features, 2 * count);
          features[count++] = index[at];
          return;
        }
      }
    }
  }

  private static boolean spells(String term, char[] buffer, int from, int to) {
    boolean same = term.length() == to - from;
    for (int i = from; same && i < to; i++) {
      same = term.charAt(i - from) == buffer[i];
    }
    return same;
  }
}
