package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.math.RowVector;
import coupledml.model.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Free text, with a feature for the {@link Vocabulary#weigh weight} of each term.
 *
 * @param flagged {0} if the column has a missing-value indicator, and otherwise empty
 * @param portableKeys false only in older models, which converted a cell to text in a way that
 *     depends on the version of Java and Scala; see {@link RuntimeKeys}
 */
public record TextColumn(String name, Vocabulary vocabulary, int[] flagged, boolean portableKeys)
    implements ColumnEncoding {

  @Override
  public int width() {
    return vocabulary.size() + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return Stream.concat(
            vocabulary.terms().stream().map(term -> name + ": " + term),
            Arrays.stream(flagged).mapToObj(unused -> name + " is missing"))
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.TERMS, vocabulary.size(), flagged.length);
  }

  @Override
  public List<Term> commonTerms() {
    return vocabulary.common(name);
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      row.set(vocabulary.size(), flagged.length);
      return false;
    }
    RowVector weights = vocabulary.weigh(portableKeys ? Cells.text(cell) : RuntimeKeys.text(cell));
    for (int k = 0; k < weights.stored(); k++) {
      row.set(weights.indexAt(k), weights.values()[k]);
    }
    return true;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    throw new BadInputException(
        "Column "
            + Cells.quote(name)
            + " is free text, and ONNX cannot split it into the same terms. Score with"
            + " coupledml.model.Scorer, or train without that column.");
  }

  @Override
  public String describe() {
    return "text, " + vocabulary.size() + (vocabulary.size() == 1 ? " term" : " terms");
  }
}
