package coupledml.model.report;

import coupledml.model.Summary;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures of the rows that have one value in a column.
 *
 * @param rows the number of rows, labeled or not
 * @param labeled how many of them have a label
 * @param quality the keys of {@link Summary#quality}, and for two classes the rates of flagged rows
 * @param note why some figures are missing; null if none is
 */
public record SegmentReport(
    String column,
    String value,
    long rows,
    long labeled,
    List<PopulationEstimate> population,
    Map<String, Summary.Estimate> quality,
    @Nullable String note) {
  public static final Section<List<SegmentReport>> SECTION =
      Section.list("segments", SegmentReport.class);

  public SegmentReport with(
      List<PopulationEstimate> otherPopulation, Map<String, Summary.Estimate> otherQuality) {
    return new SegmentReport(column, value, rows, labeled, otherPopulation, otherQuality, note);
  }

  public SegmentReport withoutFigures(String reason) {
    return new SegmentReport(column, value, rows, labeled, List.of(), Map.of(), reason);
  }
}
