package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.engine.algebra.TruncatedSvd;
import coupledml.math.RowVector;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.TextColumn;
import coupledml.model.encoding.TextComponents;
import coupledml.model.encoding.Vocabulary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans a column of free text. */
final class TextPlan extends ColumnPlan {
  /** The mean number of words that separates titles from the names of people and places. */
  private static final double WORDS_OF_TITLE = 2.5;

  private static final double WORDS_OF_NOTE = 10;
  private static final int MOST_CATEGORIES_AS_LONG_AS_NOTES = 30;
  private static final int FEWEST_TITLES = 100;
  private static final int COMPONENTS = 16;

  private final TextSample.Source texts = new TextSample.Source(name);
  private @Nullable Vocabulary vocabulary;

  TextPlan(Input input) {
    super(input);
    if (total.kind() == CellKind.VECTOR && total.present > 0) {
      throw BadInputException.of(
          "Column %s holds vectors, not text. Take it out of %s%s.",
          Cells.quote(name),
          Option.TEXT,
          Finding.text(" or textCols").onlyFor(FrontEnd.COMMAND_LINE, Finding.NOTHING));
    }
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return List.of(texts);
  }

  /**
   * Returns whether a column that the user did not declare as text holds free text, and not
   * categories or identifiers. It does if its values average ten words and are either mostly
   * different or more than 30 in number. It also does if they average 2.5 words and hardly repeat,
   * as titles do.
   */
  boolean isDetected(Levels levels, CellSummaries summaries) {
    TextSample sample = summaries.get(texts);
    double words = sample.meanWords();
    boolean mostlySingle = sample.singleShare() > 2.0 / 3;
    if (words >= WORDS_OF_NOTE) {
      return mostlySingle || levels.distinct() > MOST_CATEGORIES_AS_LONG_AS_NOTES;
    }
    boolean varied =
        levels.distinct() > FEWEST_TITLES
            && (mostlySingle || levels.distinct() / total.present > 0.4);
    return words >= WORDS_OF_TITLE && (varied || isNearlyUnique(levels));
  }

  @Override
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    return vocabulary(summaries).size() == 0
        ? Finding.of(
            "it is free text in which no word occurs in %d or more rows",
            TextSample.FEWEST_ROWS_OF_TERM)
        : null;
  }

  @Override
  Finding remedy() {
    return Finding.NOTHING;
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    int[] flagged = new int[(isPrivileged() ? hasMissingPrivileged() : total.missing > 0) ? 1 : 0];
    TextColumn column = new TextColumn(name, vocabulary(summaries), flagged, true);
    // The auto learner, which expands, compresses wide blocks itself.
    if (!isPrivileged() || roles.expand()) {
      return column;
    }
    List<RowVector> sample = summaries.get(texts).texts().map(column.vocabulary()::weigh).toList();
    return TextComponents.of(column, TruncatedSvd.aboveNoise(sample, COMPONENTS, 0), sample);
  }

  private Vocabulary vocabulary(CellSummaries summaries) {
    if (vocabulary == null) {
      vocabulary = summaries.get(texts).vocabulary(!roles.isPlainEncoder());
    }
    return vocabulary;
  }
}
