package coupledml.model.report;

/**
 * How a model of the earlier rows did on the latest labels.
 *
 * @param column the date that orders the rows
 * @param from the first day of the latest labels
 * @param trendCarried whether the model continues its trend past the last date
 */
public record LatestLabels(
    String column, double error, String from, int rows, boolean trendCarried) {
  public static final Section<LatestLabels> SECTION =
      Section.detail("latestLabels", LatestLabels.class);
}
