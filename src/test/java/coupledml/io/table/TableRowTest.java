package coupledml.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableRowTest {
  private static List<TableRow> rows(int count, int characters) {
    return Collections.nCopies(
        count, new TableRow(new Object[] {"x".repeat(characters), null}, null, "file", 0, false));
  }

  @Test
  void aBlockEndsAtItsNumberOfRowsOrEarlierForLargeRows() {
    assertThat(TableRow.blocks(rows(250, 10).iterator(), 100))
        .toIterable()
        .map(List::size)
        .containsExactly(100, 100, 50);
    assertThat(TableRow.blocks(rows(5, 600_000).iterator(), 100))
        .toIterable()
        .map(List::size)
        .containsExactly(2, 2, 1);
  }
}
