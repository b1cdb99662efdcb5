package coupledml.engine.verdict;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Learner;
import coupledml.model.Summary;
import coupledml.model.report.SegmentReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each segment's mean label, and the model's quality on its held-out labels. */
public final class SegmentFigures {
  /**
   * With fewer labels or labeled groups, a 95% interval covers the truth less often than it claims.
   */
  public static final int MIN_LABELS = 10;

  private SegmentFigures() {}

  /**
   * Returns a report for each segment, or none if the user named no column to segment by.
   *
   * @param heldOut null if validation was skipped
   */
  public static List<SegmentReport> of(
      Learner learner, Population population, @Nullable HeldOutRows heldOut) {
    Layout.Segmentation segmentation = learner.profile().layout().segmentation();
    if (segmentation == null) {
      return List.of();
    }
    LabeledSample sample = learner.sample();
    Map<Integer, Map<String, Summary.Estimate>> quality =
        heldOut == null ? Map.of() : heldOut.qualityBySegment();
    List<SegmentReport> reports = new ArrayList<>();
    learner
        .profile()
        .counts()
        .bySegment()
        .forEach(
            (segment, count) -> {
              long groups =
                  IntStream.range(0, sample.size())
                      .filter(i -> sample.rows().get(i).segment() == segment)
                      .mapToLong(sample::cluster)
                      .distinct()
                      .count();
              boolean enough = groups >= MIN_LABELS;
              reports.add(
                  new SegmentReport(
                      segmentation.column(),
                      segmentation.names().get(segment),
                      count.labeled() + count.unlabeled(),
                      count.labeled(),
                      enough ? population.ofSegment(segment, count) : List.of(),
                      enough ? quality.getOrDefault(segment, Map.of()) : Map.of(),
                      enough ? null : tooFew(groups, sample)));
            });
    return reports;
  }

  private static String tooFew(long groups, LabeledSample sample) {
    return "Too few labels: a segment needs %d %s, and this one has %d%s."
        .formatted(
            MIN_LABELS,
            sample.grouped() ? "labeled groups" : "distinct labeled rows",
            groups,
            sample.complete() ? "" : " in the sample that validation uses");
  }
}
