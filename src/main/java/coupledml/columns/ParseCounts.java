package coupledml.columns;

import coupledml.io.table.TableRow;
import coupledml.math.ExactSum;
import coupledml.math.Extremes;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Parses a column's numbers or dates under two conventions at once: decimal point and decimal
 * comma, or month first and day first. The evidence from the whole column later decides which one
 * applies.
 */
final class ParseCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ExactSum agreed = new ExactSum();
  private final ExactSum usual = new ExactSum();
  private final ExactSum other = new ExactSum();
  private final Extremes agreedExtremes = new Extremes();
  private final Extremes usualExtremes = new Extremes();
  private final Extremes otherExtremes = new Extremes();
  long count;
  @Nullable LocatedCell onlyUsual;
  @Nullable LocatedCell onlyOther;
  @Nullable LocatedCell ambiguous;

  /** The first cell that is present and fits neither convention. */
  @Nullable LocatedCell misfit;

  /**
   * Adds a cell's value under each convention, with NaN where it is invalid. Returns whether it was
   * valid under either.
   */
  boolean add(double asUsual, double asOther, Object cell, TableRow row) {
    if (Double.isNaN(asUsual) && Double.isNaN(asOther)) {
      misfit = misfit == null ? LocatedCell.of(cell, row) : misfit;
      return false;
    }
    count++;
    if (asUsual == asOther) {
      addFinite(agreed, agreedExtremes, asUsual);
      return true;
    }
    addFinite(usual, usualExtremes, asUsual);
    addFinite(other, otherExtremes, asOther);
    addEvidence(asUsual, asOther, cell, row);
    return true;
  }

  /** Records which conventions the cell is valid under, without adding its value. */
  void addEvidence(double asUsual, double asOther, Object cell, TableRow row) {
    if (Double.isNaN(asOther)) {
      onlyUsual = onlyUsual == null ? LocatedCell.of(cell, row) : onlyUsual;
    } else if (Double.isNaN(asUsual)) {
      onlyOther = onlyOther == null ? LocatedCell.of(cell, row) : onlyOther;
    } else if (asUsual != asOther && ambiguous == null) {
      ambiguous = LocatedCell.of(cell, row);
    }
  }

  private static void addFinite(ExactSum sum, Extremes extremes, double value) {
    if (Double.isFinite(value)) {
      sum.add(value);
      extremes.add(value);
    }
  }

  void merge(ParseCounts more) {
    count += more.count;
    agreed.merge(more.agreed);
    usual.merge(more.usual);
    other.merge(more.other);
    agreedExtremes.merge(more.agreedExtremes);
    usualExtremes.merge(more.usualExtremes);
    otherExtremes.merge(more.otherExtremes);
    onlyUsual = LocatedCell.earlier(onlyUsual, more.onlyUsual);
    onlyOther = LocatedCell.earlier(onlyOther, more.onlyOther);
    ambiguous = LocatedCell.earlier(ambiguous, more.ambiguous);
    misfit = LocatedCell.earlier(misfit, more.misfit);
  }

  void addSumTo(ExactSum total, boolean underOther) {
    total.merge(agreed);
    total.merge(underOther ? other : usual);
  }

  Extremes extremes(boolean underOther) {
    Extremes all = new Extremes();
    all.merge(agreedExtremes);
    all.merge(underOther ? otherExtremes : usualExtremes);
    return all;
  }
}
