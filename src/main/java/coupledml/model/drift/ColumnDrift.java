package coupledml.model.drift;

import java.io.Serializable;

/**
 * How far one column, or the prediction, has moved from training.
 *
 * @param distance the share of the new rows that would have to move to another bin for them to be
 *     distributed like the training rows: the total variation distance, from 0 to 1
 * @param alarm whether the change is both significant and large enough to matter
 * @param change a phrase on the largest change, such as "90% of the rows are missing, against 0% in
 *     training"; empty unless it is significant and large enough to matter
 */
public record ColumnDrift(String column, double distance, boolean alarm, String change)
    implements Serializable {}
