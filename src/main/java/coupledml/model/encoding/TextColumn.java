package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.model.onnx.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Free text, with a slot for each term: (1 + the log of its count) times its inverse document
 * frequency, scaled so that a row has unit length. A text without a known term sets no slot.
 */
public record TextColumn(String name, Vocabulary vocabulary) implements ColumnEncoding {

  @Override
  public int width() {
    return vocabulary.size();
  }

  @Override
  public List<String> slotNames() {
    return vocabulary.terms().stream().map(term -> name + ": " + term).toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.TERMS, width(), 0);
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      return false;
    }
    int[] slots = vocabulary.slotsOf(Cells.text(cell));
    double[] weights = new double[slots.length];
    double squares = 0;
    for (int from = 0, to = 1; from < slots.length; from = to++) {
      while (to < slots.length && slots[to] == slots[from]) {
        to++;
      }
      // StrictMath gives the same bits on every machine, and rows are hashed into folds.
      double count = to - from == 1 ? 1 : 1 + StrictMath.log(to - from);
      weights[from] = count * vocabulary.idf(slots[from]);
      squares += weights[from] * weights[from];
    }
    double length = Math.sqrt(squares);
    for (int i = 0; i < slots.length; i++) {
      row.set(slots[i], weights[i] / length);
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
    return "text, " + width() + (width() == 1 ? " term" : " terms");
  }
}
