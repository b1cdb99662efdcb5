package coupledml.model;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a model says of one row.
 *
 * @param value the predicted number; for two classes the probability of the positive one, and for
 *     more that of the predicted one
 * @param label the predicted class, or null for a numeric label
 * @param probabilities the probability of each class; empty for a numeric label
 */
public record Prediction(double value, @Nullable String label, Map<String, Double> probabilities)
    implements Serializable {}
