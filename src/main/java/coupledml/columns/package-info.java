/**
 * Profiles a table's columns and encodes its rows, for training or scoring. Internal.
 *
 * <h2>Units and tags</h2>
 *
 * <p>Text with at most 20 values, such as {@code 36 months} and {@code 60 months}, is never read as
 * a number or a struct. Two common units in one column are an error; {@code $}, {@code €} and
 * {@code %} are part of a number, and are not compared. A word among numbers with a unit leaves the
 * column as text, with a warning.
 *
 * <p>Separated text is tags only if they combine in many ways and change places in their cells, and
 * commas must vary in number. So {@code Smith, Ann} and {@code Austin, TX} stay categories. So does
 * a column with over 10,000 different tags, or with one of over 100 characters.
 *
 * <h2>Free text</h2>
 *
 * <ul>
 *   <li>Terms are words and pairs of words, in lower case. Chinese and Japanese give runs of one or
 *       two characters, and Thai, Lao, Khmer and Burmese of up to three.
 *   <li>The vocabulary is the 20,000 commonest terms that at least 3 rows share. It comes from a
 *       sample of up to 50,000 different texts and 4,000,000 characters, which takes the first
 *       4,000 characters of each and does not depend on the partitioning.
 *   <li>A term's weight is (1 + the log of its count) times its inverse document frequency. Each
 *       text is scaled to unit length, and terms are not standardized.
 * </ul>
 *
 * <h2>Detecting free text</h2>
 *
 * <p>A column of W is free text if its values average ten words and are mostly different or more
 * than 30, or if they average 2.5 words and hardly repeat, as titles do.
 *
 * <h2>Many categories</h2>
 *
 * <p>Past about 30,000 categories a sketch picks the 40,000 that are counted, so among the rarest
 * the choice is approximate. It never depends on the partitioning.
 *
 * <h2>Repeated identifiers</h2>
 *
 * <p>Without {@code --group}, {@code train} warns of a column that has at most nine values for
 * every ten labeled rows, even if it is left out or ignored. A name such as {@code subject_id},
 * {@code patient} or {@code customer_no} needs five values in the whole table. Any other {@code id}
 * may be the key of a lookup table, so it needs 20, none of them in over a fifth of the rows.
 *
 * <h2>Identifiers</h2>
 *
 * <p>An identifier is text whose values are over 85% distinct (95% under {@code auto} or {@code
 * expand}, if they average six words or fewer), or a column with a name such as {@code id}, {@code
 * patient_id} or {@code index} whose values are over 40% distinct or are more than 100 different
 * texts.
 *
 * <h2>Placeholders for no label</h2>
 *
 * <p>{@code train} points to the option when no label is empty and over half of them are one likely
 * placeholder: −1, a row of nines, a negative least value, or a word such as {@code unknown}.
 */
@NullMarked
package coupledml.columns;

import org.jspecify.annotations.NullMarked;
