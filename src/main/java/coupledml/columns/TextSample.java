package coupledml.columns;

import coupledml.math.Hashes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Tokenizer;
import coupledml.model.encoding.Vocabulary;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A sample of a column's distinct texts, each with its number of rows. It keeps the texts with the
 * smallest hashes, so it does not depend on the order or partitioning of the rows. It holds up to
 * 50,000 texts and 4,000,000 characters, and only the first 4,000 characters of each text.
 */
final class TextSample implements CellSummary<TextSample> {
  static final int FEWEST_ROWS_OF_TERM = 3;
  private static final int MOST_TERMS = 20_000;
  private static final int MOST_TEXTS = 50_000;
  private static final int MOST_CHARACTERS = 4_000_000;
  private static final int MOST_CHARACTERS_OF_TEXT = 4000;
  private static final long serialVersionUID = 1L;

  private final TreeMap<Long, Text> texts = new TreeMap<>();
  private long characters;

  /** The smallest hash that did not fit. */
  private long ceiling = Long.MAX_VALUE;

  private record Text(String start, long rows) implements Serializable {}

  record Source(String name) implements Request<TextSample> {
    @Override
    public TextSample empty() {
      return new TextSample();
    }

    @Override
    public Optional<TextSample> from(ColumnProfile profile) {
      TextSample sample = new TextSample();
      return profile.values.replay(sample::add) ? Optional.of(sample) : Optional.empty();
    }
  }

  @Override
  public void add(Object cell) {
    add(cell, 1);
  }

  private void add(Object cell, long rows) {
    String text = Cells.text(cell);
    String start = text.substring(0, Math.min(text.length(), MOST_CHARACTERS_OF_TEXT));
    put(Hashes.ofText(0, start), new Text(start, rows));
  }

  private void put(long hash, Text text) {
    if (hash < ceiling) {
      characters += texts.containsKey(hash) ? 0 : text.start().length();
      texts.merge(hash, text, (a, b) -> new Text(a.start(), a.rows() + b.rows()));
      trim();
    }
  }

  private void trim() {
    while (texts.size() > MOST_TEXTS
        || characters > MOST_CHARACTERS
        || (!texts.isEmpty() && texts.lastKey() >= ceiling)) {
      Map.Entry<Long, Text> last = texts.pollLastEntry();
      characters -= last.getValue().start().length();
      ceiling = Math.min(ceiling, last.getKey());
    }
  }

  @Override
  public TextSample merge(TextSample other) {
    ceiling = Math.min(ceiling, other.ceiling);
    trim();
    other.texts.forEach(this::put);
    return this;
  }

  /** The different texts, in the order of their hashes. */
  Stream<String> texts() {
    return texts.values().stream().map(Text::start);
  }

  /** The mean number of words in the different texts. */
  double meanWords() {
    return texts.values().stream()
        .mapToDouble(text -> Tokenizer.words(text.start()))
        .average()
        .orElse(0);
  }

  /** The share of the different texts that only one row has. */
  double singleShare() {
    return texts.values().stream().mapToInt(text -> text.rows() == 1 ? 1 : 0).average().orElse(0);
  }

  private static final class Frequency {
    long rows;
    int lastText = -1;
  }

  /**
   * Builds the vocabulary from the 20,000 most frequent terms that occur in at least 3 rows. The
   * terms are sorted, and their inverse document frequencies are smoothed as in scikit-learn.
   */
  Vocabulary vocabulary(boolean withEmoji) {
    Map<String, Frequency> frequencies = new HashMap<>();
    List<Text> sampled = List.copyOf(texts.values());
    for (int i = 0; i < sampled.size(); i++) {
      int position = i;
      Text text = sampled.get(i);
      Tokenizer.terms(
          text.start(),
          (buffer, from, to) -> {
            Frequency frequency =
                frequencies.computeIfAbsent(
                    new String(buffer, from, to - from), unused -> new Frequency());
            frequency.rows += frequency.lastText == position ? 0 : text.rows();
            frequency.lastText = position;
          });
    }
    List<Map.Entry<String, Frequency>> kept =
        frequencies.entrySet().stream()
            .filter(term -> term.getValue().rows >= FEWEST_ROWS_OF_TERM)
            .filter(term -> withEmoji || !Tokenizer.isEmoji(term.getKey().codePointAt(0)))
            .sorted(
                Comparator.<Map.Entry<String, Frequency>>comparingLong(
                        term -> -term.getValue().rows)
                    .thenComparing(Map.Entry::getKey))
            .limit(MOST_TERMS)
            .sorted(Map.Entry.comparingByKey())
            .toList();
    long rows = sampled.stream().mapToLong(Text::rows).sum();
    return new Vocabulary(
        kept.stream().map(Map.Entry::getKey).toList(),
        kept.stream()
            .mapToDouble(term -> 1 + StrictMath.log((1.0 + rows) / (1 + term.getValue().rows)))
            .toArray());
  }
}
