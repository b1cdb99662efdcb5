package coupledml.learner.auto;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one fit of f takes from the base models.
 *
 * @param teacher null to learn from the labels alone, in which case f is the first baseline
 * @param baselines models of X that compete with the students; the first is the safest
 */
record Guidance(@Nullable Teacher teacher, List<Blend> baselines) {}
