package coupledml.model.report;

/**
 * The result of a validation in time, in which a model trained on earlier rows predicts the latest
 * labels.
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
