package coupledml.model.drift;

import coupledml.model.drift.HistogramComparison.Rise;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** Says in words which rows have become more common. */
final class ChangePhrases {
  private ChangePhrases() {}

  /**
   * Describes a rise in the share of some bins.
   *
   * @param subject what the histogram measures, or empty if that is simply its column
   * @param featureNames the names of the features of X
   */
  static String of(Rise rise, String subject, List<String> featureNames) {
    return String.format(
        Locale.ROOT,
        "%.0f%% of the rows %s, against %s%.0f%% in training",
        100 * rise.now(),
        predicate(rise.histogram(), rise.bins(), subject, featureNames),
        rise.bins().get(rise.histogram().unlistedBin()) && rise.before() > 0 ? "at most " : "",
        100 * rise.before());
  }

  private static String predicate(
      Histogram histogram, BitSet bins, String subject, List<String> featureNames) {
    int first = bins.nextSetBit(0);
    int last = bins.length() - 1;
    if (first == histogram.unlistedBin()) {
      return "have a category that training seldom or never saw";
    } else if (first == histogram.missingBin() && first == last) {
      return subject.isEmpty() ? "are missing" : "have no value for " + subject;
    } else if (last >= histogram.missingBin() || bins.cardinality() <= last - first) {
      return "have the values that became more common";
    } else if (histogram.edges().length == 0) {
      return "have a value";
    }
    return switch (histogram.kind()) {
      case NUMBER, ENTRY, ADVANCING ->
          (subject.isEmpty() ? "are " : "have " + subject + " ") + range(histogram, first, last);
      case PRESENCE ->
          (histogram.binOf(1) >= first && histogram.binOf(1) <= last ? "have " : "lack ")
              + Cells.quote(withoutColumn(featureNames.get(histogram.from()), histogram));
      case CATEGORY -> categories(histogram, first, last, featureNames);
      case HASHED -> "have the categories that became more common";
    };
  }

  private static String range(Histogram histogram, int first, int last) {
    double[] edges = histogram.edges();
    if (first == 0) {
      return last == edges.length ? "present" : "below " + Numbers.brief(edges[last]);
    } else if (last == edges.length) {
      return "above " + Numbers.brief(edges[first - 1]);
    }
    return "between " + Numbers.brief(edges[first - 1]) + " and " + Numbers.brief(edges[last]);
  }

  private static String categories(
      Histogram histogram, int firstBin, int lastBin, List<String> featureNames) {
    double[] edges = histogram.edges();
    List<String> names = featureNames.subList(histogram.from(), histogram.to());
    int first = firstBin == 0 ? 0 : (int) Math.floor(edges[firstBin - 1]) + 1;
    int last = lastBin == edges.length ? names.size() - 1 : (int) Math.floor(edges[lastBin]);
    String firstName = Cells.quote(withoutColumn(names.get(first), histogram));
    return first == last
        ? "are " + firstName
        : "have a category from "
            + firstName
            + " to "
            + Cells.quote(withoutColumn(names.get(last), histogram));
  }

  /** The category, tag or term in a feature's name, such as "red" in "colour=red". */
  private static String withoutColumn(String featureName, Histogram histogram) {
    return featureName.startsWith(histogram.column())
        ? featureName.substring(histogram.column().length()).replaceFirst("^(=|: | has )", "")
        : featureName;
  }
}
