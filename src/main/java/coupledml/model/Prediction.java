package coupledml.model;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model's prediction for one row.
 *
 * @param value the predicted number. For two classes it is the probability of the positive class,
 *     and for more classes that of the predicted class.
 * @param label the predicted class, or null for a numeric label
 * @param probabilities the probability of each class; empty for a numeric label
 */
public record Prediction(double value, @Nullable String label, Map<String, Double> probabilities)
    implements Serializable {}
