package coupledml.columns;

import coupledml.engine.data.DataProfile;
import coupledml.io.table.TableRow;
import coupledml.math.Extremes;
import coupledml.math.RowVector;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.DateReading;
import coupledml.model.encoding.Dates;
import coupledml.model.encoding.Numbers;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.WrittenDate;
import java.io.Serializable;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Counts the kinds of cell in one column of one table. Its size does not depend on the number of
 * rows.
 */
final class ColumnProfile implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int FEW_VALUES = 20;

  final ParseCounts numbers = new ParseCounts();
  final ParseCounts dates = new ParseCounts();
  final ValueCounts values = new ValueCounts();
  final MixedCodes codes = new MixedCodes();
  final DigitWidths widths = new DigitWidths();
  final Words words = new Words();
  final CalendarUse calendar = new CalendarUse();
  final Quantities quantities = new Quantities();
  final TimeCells times = new TimeCells();
  long present;
  long missing;
  long booleans;
  long fractions;
  int vectorSize = -1;
  boolean hasMissingEntries;
  double least = Double.POSITIVE_INFINITY;
  double most = Double.NEGATIVE_INFINITY;
  @Nullable LocatedCell infinite;

  /** The first cell that is neither a number nor a word for yes or no. */
  @Nullable LocatedCell notAnswer;

  /** The first cell that is neither a date nor a spreadsheet's day number. */
  @Nullable LocatedCell notDay;

  /**
   * How often each common code for "no value" occurs. These are -1 and numbers that consist of
   * nines, with either sign.
   */
  final TreeMap<Double, Long> placeholders = new TreeMap<>();

  /** Adds a cell, which is null when it is missing. */
  void add(@Nullable Object cell, TableRow row) {
    if (cell == null) {
      missing++;
      return;
    }
    present++;
    // A fast path for a word that was seen before. It does not apply if there are quantities or
    // times, which must be counted on every row.
    if (values.add(cell, 1, valueLimit())
        && hasOnlyWords()
        && quantities.isEmpty()
        && times.isEmpty()) {
      codes.addAgain(cell.toString());
      return;
    }
    if (cell instanceof RowVector vector) {
      vectorSize = Math.max(vectorSize, vector.size());
      hasMissingEntries |= vector.firstNonFinite() >= 0;
    } else if (cell instanceof Number number) {
      addNumber(number.doubleValue(), number.doubleValue(), cell, row);
    } else if (cell instanceof String || cell instanceof Boolean) {
      addText(cell.toString(), row);
    } else {
      numbers.add(Double.NaN, Double.NaN, cell, row);
      addDate(Dates.of(cell), Dates.of(cell), cell, row);
      times.add(cell, row);
      quantities.add(cell, row);
      notAnswer = notAnswer == null ? LocatedCell.of(cell, row) : notAnswer;
    }
  }

  private boolean hasOnlyWords() {
    return numbers.count == 0 && dates.count == 0;
  }

  /**
   * Returns how many distinct values to count. Numbers and dates are seldom categories, so they are
   * counted only up to the limit on classes.
   */
  private int valueLimit() {
    return hasOnlyWords() ? CategoryColumn.MAX_CATEGORIES : DataProfile.MAX_CLASSES;
  }

  private void addText(String text, TableRow row) {
    if (Spelling.isBoolean(text)) {
      booleans++;
      addNumber(Spelling.PLAIN.number(text), Spelling.PLAIN.number(text), text, row);
      return;
    }
    double withPoint = Numbers.parse(text, false);
    boolean marked = text.indexOf('.') >= 0 || text.indexOf(',') >= 0;
    double withComma = marked ? Numbers.parse(text, true) : withPoint;
    if (Double.isNaN(withPoint) && Double.isNaN(withComma)) {
      numbers.add(withPoint, withComma, text, row);
      quantities.add(text, row);
      if (!addWrittenDate(text, row)) {
        codes.add(text);
        words.add(text);
      }
      if (notAnswer == null && Double.isNaN(Spelling.yesOrNo(text))) {
        notAnswer = LocatedCell.of(text, row);
      }
    } else {
      addNumber(withPoint, withComma, text, row);
    }
  }

  /**
   * Adds text that may be a date. Returns whether it is one under the usual reading, which does not
   * accept a zone's name.
   */
  private boolean addWrittenDate(String text, TableRow row) {
    WrittenDate date = WrittenDate.of(text);
    boolean named = date != null && date.hasZoneName();
    DateReading reading = named ? DateReading.LOCAL : DateReading.USUAL;
    double monthFirst = date == null ? Double.NaN : date.days(false, reading);
    double dayFirst = date == null ? Double.NaN : date.days(true, reading);
    if (date == null || (Double.isNaN(monthFirst) && Double.isNaN(dayFirst))) {
      times.add(text, row);
      return addDate(Double.NaN, Double.NaN, text, row);
    }
    times.addDate(date, text, row);
    if (named) {
      dates.addEvidence(monthFirst, dayFirst, text, row);
      return addDate(Double.NaN, Double.NaN, text, row);
    }
    return addDate(monthFirst, dayFirst, text, row);
  }

  private boolean addDate(double monthFirst, double dayFirst, Object cell, TableRow row) {
    boolean isDate = dates.add(monthFirst, dayFirst, cell, row);
    if (isDate) {
      calendar.add(monthFirst, dayFirst);
    } else if (notDay == null) {
      notDay = LocatedCell.of(cell, row);
    }
    return isDate;
  }

  private void addNumber(double withPoint, double withComma, Object cell, TableRow row) {
    numbers.add(withPoint, withComma, cell, row);
    dates.add(Double.NaN, Double.NaN, cell, row);
    times.addNumber(cell, row);
    widths.add(cell);
    double value = Double.isNaN(withPoint) ? withComma : withPoint;
    if (value != Math.rint(value)) {
      fractions++;
    } else if (value == -1 || isNines(Math.abs(value))) {
      placeholders.merge(value, 1L, Long::sum);
    }
    if (notDay == null && !Dates.isDayNumber(value)) {
      notDay = LocatedCell.of(cell, row);
    }
    least = Math.min(least, value);
    most = Math.max(most, value);
    if (Double.isInfinite(value) && infinite == null) {
      infinite = LocatedCell.of(cell, row);
    }
  }

  private static boolean isNines(double size) {
    long power = 10;
    while (power <= size && power < 1e15) {
      power *= 10;
    }
    return size == power - 1;
  }

  void merge(ColumnProfile other) {
    numbers.merge(other.numbers);
    dates.merge(other.dates);
    values.merge(other.values, valueLimit());
    codes.merge(other.codes);
    words.merge(other.words);
    widths.merge(other.widths);
    calendar.merge(other.calendar);
    quantities.merge(other.quantities);
    times.merge(other.times);
    present += other.present;
    missing += other.missing;
    booleans += other.booleans;
    fractions += other.fractions;
    vectorSize = Math.max(vectorSize, other.vectorSize);
    hasMissingEntries |= other.hasMissingEntries;
    least = Math.min(least, other.least);
    most = Math.max(most, other.most);
    infinite = LocatedCell.earlier(infinite, other.infinite);
    notAnswer = LocatedCell.earlier(notAnswer, other.notAnswer);
    notDay = LocatedCell.earlier(notDay, other.notDay);
    other.placeholders.forEach((value, rows) -> placeholders.merge(value, rows, Long::sum));
  }

  /** Whether every number in the column is 0 or 1. */
  boolean numbersAreBinary() {
    return fractions == 0 && least >= 0 && most <= 1;
  }

  /** The cells as dates, as numbers, or as numbers that may have a unit. */
  ParseCounts parsed(CellKind kind) {
    return kind == CellKind.DATE
        ? dates
        : kind == CellKind.QUANTITY ? quantities.with(numbers) : numbers;
  }

  /** Returns the extremes of the cells of this kind, as read with the given spelling. */
  Extremes extremes(CellKind kind, Spelling spelling) {
    return parsed(kind)
        .extremes(kind == CellKind.DATE ? spelling.dayFirst() : spelling.decimalComma());
  }

  /** Whether the values are few and repeat, as those of categories do. */
  boolean hasFewValues() {
    return values
        .levels(false)
        .filter(all -> all.distinct() <= Math.min(FEW_VALUES, present / 2.0))
        .isPresent();
  }

  boolean isWholeNumbers() {
    return present > 0 && numbers.count == present && fractions == 0;
  }

  /**
   * Returns whether the column mixes numbers with codes or ranges in a way that shows its numbers
   * to be categories too.
   */
  boolean hasMixedCodes() {
    return kind() != CellKind.DATE && numbers.count > 0 && codes.areCategories(this);
  }

  /**
   * Returns the kind of most of the cells. A few cells of another kind do not change it, and are
   * reported as errors later.
   */
  CellKind kind() {
    if (vectorSize >= 0) {
      return CellKind.VECTOR;
    } else if (numbers.count == present || 2 * (numbers.count - booleans) > present) {
      return CellKind.NUMBER;
    }
    return 2 * dates.count > present ? CellKind.DATE : CellKind.CATEGORY;
  }
}
