package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.io.table.TableRow;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.encoding.Quantity;
import coupledml.model.encoding.UnitColumn;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the cells of a column that are a number with a unit, and up to eight of their units.
 *
 * <p>Two common units in one column are an error. {@code $}, {@code €} and {@code %} are parsed as
 * part of a number, and are not compared as units. If there is a word among the numbers with a
 * unit, the column stays text and gets a warning.
 */
final class Quantities implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_UNITS = 8;

  /**
   * A unit in at least this share of the cells is the column's unit, and any other unit is an
   * error.
   */
  private static final double USUAL_SHARE = 0.9;

  /**
   * Common units of measurement. They distinguish a measurement in two units from codes such as 12A
   * and 14C.
   */
  private static final Set<String> KNOWN =
      Arrays.stream(
              """
              mcg µg mg g gram kg kilo kilogram t ton tonne oz ounce lb pound st stone
              µm mm cm m km meter metre in inch inches ft foot feet yd mi mile
              m2 m² sqm sqft ft² ha acre ml cl dl l liter litre gal gallon cc m3 m³
              ms s sec second min minute h hr hour day wk week mo month yr year
              °c °f km/h kph mph m/s kb mb gb tb hz khz mhz ghz w kw mw hp wh kwh mwh
              pa hpa kpa bar psi mmhg cal kcal kj mg/dl mmol/l g/dl g/l mg/l usd eur gbp
              """
                  .strip()
                  .split("\\s+", -1))
          .map(Quantity::key)
          .collect(Collectors.toUnmodifiableSet());

  private record Use(String spelling, long rows, LocatedCell first) implements Serializable {
    Use plus(Use other) {
      return new Use(
          spelling.compareTo(other.spelling) > 0 ? spelling : other.spelling,
          rows + other.rows,
          requireNonNull(LocatedCell.earlier(first, other.first)));
    }
  }

  /**
   * The units with the alphabetically first keys. Keeping those makes the counts independent of the
   * order of the rows.
   */
  private final TreeMap<String, Use> units = new TreeMap<>();

  private final ParseCounts amounts = new ParseCounts();

  /** Takes a cell that is no plain number. */
  void add(Object cell, TableRow row) {
    Quantity quantity =
        cell instanceof String text && text.length() <= MixedCodes.LONGEST
            ? Quantity.of(text)
            : null;
    if (quantity == null) {
      amounts.add(Double.NaN, Double.NaN, cell, row);
    } else if (amounts.add(
        Numbers.parse(quantity.amount(), false),
        Numbers.parse(quantity.amount(), true),
        cell,
        row)) {
      String key = Quantity.key(quantity.unit());
      Use known = units.get(key);
      count(
          key,
          new Use(quantity.unit(), 1, known == null ? LocatedCell.of(cell, row) : known.first()));
    }
  }

  private void count(String key, Use use) {
    units.merge(key, use, Use::plus);
    if (units.size() > MOST_UNITS) {
      units.pollLastEntry();
    }
  }

  boolean isEmpty() {
    return units.isEmpty();
  }

  void merge(Quantities other) {
    other.units.forEach(this::count);
    amounts.merge(other.amounts);
  }

  /** The amounts, together with the column's bare numbers. */
  ParseCounts with(ParseCounts bare) {
    ParseCounts all = new ParseCounts();
    all.merge(bare);
    all.merge(amounts);
    all.misfit = amounts.misfit;
    return all;
  }

  private List<Use> commonestFirst() {
    return units.values().stream().sorted(Comparator.comparingLong(Use::rows).reversed()).toList();
  }

  private static boolean isKnown(Use use) {
    return KNOWN.contains(Quantity.key(use.spelling()));
  }

  /**
   * Returns the column's unit if every cell is a number with that unit or with none, and otherwise
   * null. It throws if the column mixes two units. A column with few distinct values, such as 36
   * months and 60 months, is left as categories.
   */
  @Nullable String unit(String name, ColumnProfile column) {
    if (units.isEmpty() || amounts.misfit != null || column.hasFewValues()) {
      return null;
    }
    List<Use> uses = commonestFirst();
    Use usual = uses.get(0);
    if (uses.size() == 1) {
      // A rare unknown suffix among plain numbers, such as 12x, is a typo and not a unit.
      return isKnown(usual) || 2 * usual.rows() > column.present ? usual.spelling() : null;
    }
    boolean measures =
        isKnown(usual)
            && (usual.rows() >= USUAL_SHARE * amounts.count
                || uses.stream().allMatch(Quantities::isKnown));
    if (measures) {
      throw BadInputException.of(
          "Column %s mixes the units %s and %s: %s and %s. Convert them to one unit%s.",
          Cells.quote(name),
          Cells.quote(usual.spelling()),
          Cells.quote(uses.get(1).spelling()),
          usual.first().describe(),
          uses.get(1).first().describe(),
          Finding.of(". %s", SpellingInference.ENCODER_READS_CATEGORIES)
              .onlyFor(
                  FrontEnd.PIPELINE,
                  Finding.of(
                      ", or train on the column as categories with %s", Option.CATEGORICAL)));
    }
    return null;
  }

  /** The cell that keeps a column of measurements from being read as numbers, if there is one. */
  @Nullable LocatedCell stray(ColumnProfile column) {
    boolean measures =
        !column.hasFewValues()
            && units.values().stream()
                .anyMatch(use -> isKnown(use) && 2 * use.rows() > column.present);
    return measures ? amounts.misfit : null;
  }

  void requireUnitOf(UnitColumn fitted) {
    for (Use use : units.values()) {
      if (!fitted.hasUnit(use.spelling())) {
        throw Quantity.otherUnit(fitted.name(), fitted.unit(), use.first().describe());
      }
    }
  }
}
