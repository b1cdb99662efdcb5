/**
 * Alternating Forward Selection over large dictionaries: the paper's Algorithm 1. Internal.
 *
 * <h2>The bandwidth</h2>
 *
 * <p>The RBF bandwidth starts from the median distance. It is tuned with the kernel ridge's
 * penalty, over the paper's grids and five folds. The penalty goes by squared error, and so does
 * the bandwidth unless the label is 0/1, where it goes by AUROC as in the paper. That tuning sees
 * up to 600 labels, and in validation none of the held-out fold's.
 *
 * <h2>Cost</h2>
 *
 * <p>Validation and the placebo run on the driver's samples: the labeled rows, and up to 10,000
 * unlabeled rows that stand for the rest. All λ, and all folds whose bandwidths agree, advance
 * together and share the inner products of the atoms that they pick. Atoms are made from the
 * samples too, which hold at most 8,000,000 cells each. Only the final fit takes all N rows, by one
 * of two paths. {@code details.path} names it.
 *
 * <ul>
 *   <li>When: up to 2,000,000 rows, while the table's 8N(columns + 1) bytes fit {@code
 *       maxBroadcastMB} and a seventh of the driver's heap: past that
 *   <li>How: Executors cache the values of all A atoms, in blocks of up to 1,024 atoms and 16,384
 *       rows. Each round scans both dictionaries for their products with the atoms just chosen.:
 *       One pass sums the Gram matrix of all A atoms. The rounds then need no rows.
 *   <li>Arithmetic: N·A a round: N·A²/2 in all
 *   <li>Driver: the table: 4A² bytes; refused if that is over a quarter of the heap
 *   <li>Executors' cache: 4NA bytes for {@code rbf}, else 8NA; it spills to disk, and is then
 *       slower: none
 * </ul>
 *
 * <p>Past 2,900 atoms in all, {@code blocks} sums the matrix in several passes of 32 MB. Up to 64
 * million cells of N × A, and fewer in a heap under 4 GB, the scan stays on the driver.
 *
 * <p>The two linear dictionaries need neither up to 512 columns: their inner products follow from
 * the columns' Gram matrix.
 *
 * <p>Both paths sum in double precision, and selection rounds RBF values to multiples of 2⁻²⁵ on
 * both. So they pick the same atoms under any partitioning, unless two gains differ by no more than
 * the rounding of a sum.
 *
 * <p>The search keeps up to 16·|D|·(R + min(R, |D|)·(folds + 2)) bytes on the driver, with R the
 * product of rounds, folds and values of λ, and is refused if that is over half the heap.
 *
 * <h2>The baselines</h2>
 *
 * <p>Labeled-only and the teacher are kernel ridges, or plain ridges for the two linear
 * dictionaries. Two-Stage selects f's atoms for the teacher's fixed predictions.
 */
@NullMarked
package coupledml.learner.dictionary;

import org.jspecify.annotations.NullMarked;
