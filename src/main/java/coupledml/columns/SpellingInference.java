package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.io.table.ReadOptions;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.DateReading;
import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TimeOfDayColumn;
import coupledml.model.encoding.UnitColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides how a column of one table writes its numbers or dates. It goes by the user's option if
 * there is one, then by the column's own cells, and then by the table's other columns. If the
 * spelling is still ambiguous, that is an error.
 */
final class SpellingInference {
  /** In a Pipeline only the encoder has this option, so it does not apply to a column of W. */
  static final Finding ENCODER_READS_CATEGORIES =
      Finding.of(
          "A ColumnEncoder reads one of its columns as categories with %s", Option.CATEGORICAL);

  private SpellingInference() {}

  /**
   * Checks that every cell is of the kind, and returns the spelling.
   *
   * @param inTraining the column's spelling in the training file, which is used if nothing else
   *     decides
   */
  static Spelling resolve(
      TableProfile profile,
      String name,
      CellKind kind,
      Spelling inTraining,
      List<Finding> warnings) {
    ColumnProfile column = profile.column(name);
    LocatedCell misfit = column.parsed(kind).misfit;
    return resolve(profile, name, kind, inTraining, misfit, warnings);
  }

  /** Resolves the spelling of dates under any reading. Unix times are spelled as numbers. */
  static Spelling resolve(
      TableProfile profile,
      String name,
      DateReading reading,
      Spelling inTraining,
      List<Finding> warnings) {
    return reading.isLocal()
        ? resolve(
            profile, name, CellKind.DATE, inTraining, profile.column(name).times.notDate, warnings)
        : resolve(
            profile,
            name,
            reading.isUnix() ? CellKind.NUMBER : CellKind.DATE,
            inTraining,
            warnings);
  }

  /**
   * Resolves the spelling for a fitted column. Such a column also accepts yes and no for 1 and 0,
   * and day numbers for dates.
   */
  static Spelling resolve(TableProfile profile, ScalarColumn fitted, List<Finding> warnings) {
    ColumnProfile column = profile.column(fitted.name());
    CellKind kind = CellKind.of(fitted);
    if (fitted instanceof UnitColumn measured) {
      column.quantities.requireUnitOf(measured);
    } else if (fitted instanceof TimeOfDayColumn) {
      if (column.times.notTimeOfDay != null) {
        throw stray(fitted.name(), "times of day", column.times.notTimeOfDay);
      }
      return fitted.spelling();
    } else if (fitted instanceof DayColumn dates
        && dates.reading().isUnix()
        && column.kind() == CellKind.DATE) {
      // A column of Unix times may be given as written dates, each of which is parsed on its own.
      return fitted.spelling();
    } else if (fitted instanceof DayColumn dates
        && (dates.reading().isUnix() || column.times.withZoneName > 0)) {
      return resolve(profile, fitted.name(), dates.reading(), fitted.spelling(), warnings);
    }
    LocatedCell misfit =
        kind == CellKind.DATE
            ? column.notDay
            : fitted instanceof NumberColumn number
                    && number.isBinary()
                    && column.numbersAreBinary()
                ? column.notAnswer
                : column.parsed(kind).misfit;
    return resolve(profile, fitted.name(), kind, fitted.spelling(), misfit, warnings);
  }

  private static Spelling resolve(
      TableProfile profile,
      String name,
      CellKind kind,
      Spelling inTraining,
      @Nullable LocatedCell misfit,
      List<Finding> warnings) {
    boolean isDate = kind == CellKind.DATE;
    if (kind == CellKind.CATEGORY || kind == CellKind.VECTOR) {
      return Spelling.PLAIN;
    }
    ColumnProfile column = profile.column(name);
    ParseCounts readings = column.parsed(kind);
    if (misfit != null) {
      throw stray(name, isDate ? "dates" : "numbers", misfit);
    }
    if (column.infinite != null) {
      throw new BadInputException(
          "Column "
              + Cells.quote(name)
              + " holds an infinite value: "
              + column.infinite.describe()
              + ". Replace it with a finite number, or leave the cell empty.");
    }
    ReadOptions options = profile.table().options();
    Boolean other =
        byCells(name, readings, isDate ? options.dayFirst() : options.decimalComma(), isDate);
    if (other == null) {
      other = byOtherColumns(profile, isDate);
    }
    LocatedCell doubt = readings.ambiguous;
    if (other == null && doubt != null) {
      if (!isDate && !doubt.value().contains(",") && profile.table().separator() != ';') {
        other = false;
      } else if (inTraining.known()) {
        other = isDate ? inTraining.dayFirst() : inTraining.decimalComma();
        // Of the ways to score a table, only the command line takes the option.
        Finding remedy =
            Finding.of("give %s", option(isDate)).onlyFor(FrontEnd.COMMAND_LINE, convert(isDate));
        warnings.add(
            Finding.of(
                    "Column %s holds %s which can be read in two ways. It was read as in training;"
                        + " to change that, %s.",
                    Cells.quote(name), Finding.quoting(doubt.describe() + ",", "a value"), remedy)
                .about(Finding.Code.AMBIGUOUS_SPELLING, name));
      } else {
        throw BadInputException.of(
            "Column %s holds %s%s. %s.",
            Cells.quote(name),
            doubt.describe(),
            (isDate
                ? ", a date that could have the day or the month first"
                : ", in which the point or comma could be a decimal or a thousands separator"),
            Finding.of("Say which with %s", option(isDate))
                .otherwise(Finding.of("To say which, %s", convert(isDate))));
      }
    }
    return other == null ? Spelling.PLAIN : new Spelling(!isDate && other, isDate && other, true);
  }

  static BadInputException stray(String name, String kind, LocatedCell cell) {
    return BadInputException.of(
        Finding.of(
                "Column %s should hold %s, but has %s. Correct the cell%s.",
                Cells.quote(name),
                kind,
                cell.describe(),
                Finding.of(
                        ", declare it missing with %s, or train on the column as categories with"
                            + " %s",
                        Option.MISSING, Option.CATEGORICAL)
                    .otherwise(Finding.of(" or leave it empty. %s", ENCODER_READS_CATEGORIES)))
            .about(Finding.Code.STRAY_CELL, name));
  }

  /**
   * Infers the convention from the cells. Returns true for a decimal comma or day first, false for
   * the usual convention, and {@code given} if the cells give no evidence.
   */
  private static @Nullable Boolean byCells(
      String name, ParseCounts readings, @Nullable Boolean given, boolean isDate) {
    if (readings.onlyUsual != null && readings.onlyOther != null) {
      throw new BadInputException(
          "Column "
              + Cells.quote(name)
              + " mixes two ways to write "
              + (isDate ? "dates: " : "numbers: ")
              + readings.onlyUsual.describe()
              + " and "
              + readings.onlyOther.describe()
              + ". Write them all one way.");
    }
    LocatedCell evidence = readings.onlyUsual != null ? readings.onlyUsual : readings.onlyOther;
    if (evidence == null) {
      return given;
    }
    boolean other = readings.onlyOther != null;
    if (given != null && given != other) {
      throw BadInputException.of(
          "Column %s holds %s, which contradicts %s. Correct the cell or the option.",
          Cells.quote(name), evidence.describe(), (isDate ? Option.DATE_ORDER : Option.DECIMAL));
    }
    return other;
  }

  private static @Nullable Boolean byOtherColumns(TableProfile profile, boolean isDate) {
    List<ParseCounts> clean =
        profile.columns().stream()
            .map(column -> isDate ? column.dates : column.numbers)
            .filter(readings -> readings.misfit == null)
            .toList();
    boolean usual = clean.stream().anyMatch(readings -> readings.onlyUsual != null);
    boolean other = clean.stream().anyMatch(readings -> readings.onlyOther != null);
    return usual == other ? null : other;
  }

  private static Finding option(boolean isDate) {
    return isDate
        ? Finding.of(
            "%s or %s", Option.DATE_ORDER.with("day-first"), Option.DATE_ORDER.with("month-first"))
        : Finding.of("%s or %s", Option.DECIMAL.with("point"), Option.DECIMAL.with("comma"));
  }

  private static Finding convert(boolean isDate) {
    return Finding.of("convert the column from text to %s", isDate ? "dates" : "numbers");
  }
}
