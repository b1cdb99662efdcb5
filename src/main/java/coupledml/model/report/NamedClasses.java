package coupledml.model.report;

import coupledml.model.Summary;
import coupledml.model.task.Regression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Rewrites a stage's figures in terms of the table's class names. The stage saw only class indices.
 * If it was a regressor that was given two classes as 0 and 1, it also did not know that it serves
 * as a classifier.
 */
final class NamedClasses {
  private NamedClasses() {}

  /** Adds the rewritten figures of {@code summary} to {@code copy}. */
  static SummaryBuilder apply(Summary summary, List<String> classes, SummaryBuilder copy) {
    PopulationEstimate.SECTION
        .in(summary)
        .ifPresent(
            all ->
                copy.add(PopulationEstimate.SECTION, PopulationEstimate.ofClasses(all, classes)));
    SegmentReport.SECTION
        .in(summary)
        .ifPresent(
            all ->
                copy.add(
                    SegmentReport.SECTION,
                    all.stream()
                        .map(
                            one ->
                                one.with(
                                    PopulationEstimate.ofClasses(one.population(), classes),
                                    ofClassifier(one.quality())))
                        .toList()));
    return copy.quality(ofClassifier(summary.quality()));
  }

  private static Map<String, Summary.Estimate> ofClassifier(Map<String, Summary.Estimate> quality) {
    Map<String, Summary.Estimate> kept = new LinkedHashMap<>(quality);
    new Regression().metrics().forEach(metric -> kept.remove(metric.key()));
    return kept;
  }
}
