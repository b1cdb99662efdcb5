package coupledml.learner.auto;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one fit of f takes from the base models.
 *
 * @param teacher null if there is nothing to teach, in which case f is the first baseline
 * @param baselines models of X that are blended with the students. The first is the labeled-only
 *     model.
 */
record Guidance(@Nullable Teacher teacher, List<Blend> baselines) {}
