package coupledml.model.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an additive model has besides its {@link Shape}s.
 *
 * @param intercept one for each output
 * @param logOdds whether the sums are log odds, and not the prediction itself
 * @param floor the least prediction, if there is one
 * @param ceiling the greatest prediction, if there is one
 * @param unusedColumns the columns of X that no term reads
 */
public record AdditiveSum(
    List<Double> intercept,
    boolean logOdds,
    @Nullable Double floor,
    @Nullable Double ceiling,
    List<String> unusedColumns) {
  public static final Section<AdditiveSum> SECTION = Section.detail("additive", AdditiveSum.class);
}
