package coupledml.engine.data;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.model.encoding.Cells;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds columns by the names that users type. */
public final class ColumnNames {
  private static final int LISTED = 12;
  private static final int SHORTEST_PREFIX = 4;

  private ColumnNames() {}

  /**
   * Returns the position of the column with exactly this name. Failing that, it returns the
   * position of the only column that matches when case and spaces are ignored, or -1.
   */
  public static int find(List<String> columns, String name) {
    int exact = columns.indexOf(name);
    if (exact >= 0) {
      return exact;
    }
    String key = Cells.key(name);
    int[] alike =
        IntStream.range(0, columns.size())
            .filter(i -> Cells.key(columns.get(i)).equals(key))
            .toArray();
    return alike.length == 1 ? alike[0] : -1;
  }

  /** Like {@link #find}, but an unknown name is an error that suggests a similar column. */
  public static int require(List<String> columns, String name, Finding wantedBy, String table) {
    int position = find(columns, name);
    if (position < 0) {
      String listed =
          columns.stream().limit(LISTED).map(Cells::quote).collect(Collectors.joining(", "));
      throw BadInputException.of(
          "%s names the column %s, which %s does not have.%s Its columns are %s%s",
          wantedBy,
          Cells.quote(name),
          table,
          suggestion(columns, name),
          listed,
          (columns.size() > LISTED ? " and " + (columns.size() - LISTED) + " more." : "."));
    }
    return position;
  }

  /** Returns "Did you mean …?" with the most similar choice, or nothing if no choice is close. */
  public static String suggestion(Collection<String> choices, String name) {
    String typed = Cells.key(name);
    return choices.stream()
        .filter(choice -> areClose(Cells.key(choice), typed))
        .min(Comparator.comparingInt(choice -> edits(Cells.key(choice), typed)))
        .map(nearest -> " Did you mean " + Cells.quote(nearest) + "?")
        .orElse("");
  }

  /** Whether they differ in about a third of their letters at most, or one begins the other. */
  private static boolean areClose(String one, String other) {
    int longer = Math.max(one.length(), other.length());
    int shorter = Math.min(one.length(), other.length());
    return edits(one, other) <= (longer + 1) / 3
        || (shorter >= SHORTEST_PREFIX && one.regionMatches(0, other, 0, shorter));
  }

  private static int edits(String one, String other) {
    return LevenshteinDistance.getDefaultInstance().apply(one, other);
  }
}
