package coupledml.dictionary;

import coupledml.math.Kernels;
import coupledml.model.Atom;
import java.io.Serializable;
import java.util.List;

/**
 * Some atoms' values on all rows. A scan is bound by memory traffic, so the values are floats; a
 * small problem also keeps what rounding took off, which restores double precision.
 *
 * @param parts the floats, and in a small problem their remainders, by atom and row
 */
record AtomBlock(List<float[][]> parts) implements Serializable {
  private static final int RUN = 2048;

  static AtomBlock of(ColumnTable table, List<Atom> atoms, int width, boolean precise) {
    float[][] rounded = new float[atoms.size()][table.rows()];
    float[][] remainders = new float[precise ? atoms.size() : 0][table.rows()];
    table.evaluate(
        atoms,
        width,
        table.rows(),
        (atom, values, from, to) -> {
          float[] target = rounded[atom];
          for (int i = from; i < to; i++) {
            target[i] = (float) values[i];
          }
          for (int i = from; precise && i < to; i++) {
            remainders[atom][i] = (float) (values[i] - target[i]);
          }
        });
    return new AtomBlock(precise ? List.of(rounded, remainders) : List.<float[][]>of(rounded));
  }

  int size() {
    return parts.get(0).length;
  }

  /** One atom's stored values times the rows' weights. */
  double[] weighted(int atom, double[] weights) {
    double[] values = new double[weights.length];
    for (float[][] part : parts) {
      for (int i = 0; i < values.length; i++) {
        values[i] += part[atom][i] * weights[i];
      }
    }
    return values;
  }

  /** Each atom's squared norm, by segment. */
  double[][] norms(ColumnTable table) {
    double[][] norms = new double[table.segments().size()][size()];
    for (int atom = 0; atom < size(); atom++) {
      float[] rounded = parts.get(0)[atom];
      float[] remainder = parts.size() > 1 ? parts.get(1)[atom] : null;
      for (int s = 0; s < norms.length; s++) {
        double sum = 0;
        for (int i = table.segments().get(s).from(), end = table.segments().get(s).to();
            i < end;
            i++) {
          double value = remainder == null ? rounded[i] : (double) rounded[i] + remainder[i];
          sum += table.weights()[i] * value * value;
        }
        norms[s][atom] = sum;
      }
    }
    return norms;
  }

  /** The dot product of each vector with each atom: by vector, segment and atom. */
  double[][][] products(double[][] vectors, List<ColumnTable.Segment> segments) {
    double[][][] sums = new double[vectors.length][segments.size()][size()];
    double[] spare = new double[size()];
    for (float[][] part : parts) {
      for (int s = 0; s < segments.size(); s++) {
        for (int from = segments.get(s).from(); from < segments.get(s).to(); from += RUN) {
          int to = Math.min(segments.get(s).to(), from + RUN);
          for (int v = 0; v < vectors.length; v += 2) {
            boolean pair = v + 1 < vectors.length;
            addProducts(
                part,
                vectors[v],
                vectors[pair ? v + 1 : v],
                sums[v][s],
                pair ? sums[v + 1][s] : spare,
                from,
                to);
          }
        }
      }
    }
    return sums;
  }

  /** Four atoms against two vectors at once: eight independent sums keep the processor busy. */
  private static void addProducts(
      float[][] atoms, double[] u, double[] v, double[] withU, double[] withV, int from, int to) {
    int last = atoms.length - 1;
    for (int at = 0; at <= last; at += 4) {
      float[] a = atoms[at];
      float[] b = atoms[Math.min(at + 1, last)];
      float[] c = atoms[Math.min(at + 2, last)];
      float[] d = atoms[Math.min(at + 3, last)];
      double au = 0;
      double av = 0;
      double bu = 0;
      double bv = 0;
      double cu = 0;
      double cv = 0;
      double du = 0;
      double dv = 0;
      for (int i = from; i < to; i++) {
        au = Kernels.multiplyAdd(a[i], u[i], au);
        av = Kernels.multiplyAdd(a[i], v[i], av);
        bu = Kernels.multiplyAdd(b[i], u[i], bu);
        bv = Kernels.multiplyAdd(b[i], v[i], bv);
        cu = Kernels.multiplyAdd(c[i], u[i], cu);
        cv = Kernels.multiplyAdd(c[i], v[i], cv);
        du = Kernels.multiplyAdd(d[i], u[i], du);
        dv = Kernels.multiplyAdd(d[i], v[i], dv);
      }
      double[] found = {au, av, bu, bv, cu, cv, du, dv};
      for (int k = 0; k < 4 && at + k <= last; k++) {
        withU[at + k] += found[2 * k];
        withV[at + k] += found[2 * k + 1];
      }
    }
  }
}
