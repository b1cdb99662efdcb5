package coupledml.model;

import java.io.Serializable;
import java.util.Map;

/**
 * Why a row got its {@link Prediction#value}: the baseline and the contributions add up to it.
 *
 * @param baseline the mean prediction for typical training rows
 * @param contributions the Shapley value of each column of X
 */
public record Explanation(double baseline, Map<String, Double> contributions)
    implements Serializable {}
