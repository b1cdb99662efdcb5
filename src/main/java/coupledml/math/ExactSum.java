package coupledml.math;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/**
 * An exact sum of finite doubles, which is therefore the same in any order. It is used for the
 * means that replace missing values. Those enter the hash that decides a row's fold, so a last bit
 * that depended on the partitioning would change the model.
 */
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long LOW_BITS = 0xFFFFFFFFL;
  private static final int CARRY_EVERY = 1 << 28;

  // Base 2^32 digits of a fixed-point number whose unit is 2^-1075.
  private final long[] digits = new long[68];
  private int sinceCarry;

  public void add(double value) {
    long bits = Double.doubleToRawLongBits(value);
    int exponent = (int) (bits >>> 52) & 0x7FF;
    long mantissa = (bits & ((1L << 52) - 1)) | (exponent == 0 ? 0 : 1L << 52);
    exponent = Math.max(exponent, 1);
    int digit = exponent >>> 5;
    int shift = exponent & 31;
    long sign = bits < 0 ? -1 : 1;
    long upper = mantissa >>> (32 - shift);
    digits[digit] += sign * ((mantissa << shift) & LOW_BITS);
    digits[digit + 1] += sign * (upper & LOW_BITS);
    digits[digit + 2] += sign * (upper >>> 32);
    if (++sinceCarry == CARRY_EVERY) {
      carry();
    }
  }

  public void merge(ExactSum other) {
    for (int i = 0; i < digits.length; i++) {
      digits[i] += other.digits[i];
    }
    carry();
  }

  /** The sum divided by {@code count}, or zero when there was nothing to add. */
  public double mean(long count) {
    if (count == 0) {
      return 0;
    }
    BigInteger total = BigInteger.ZERO;
    for (int i = digits.length - 1; i >= 0; i--) {
      total = total.shiftLeft(32).add(BigInteger.valueOf(digits[i]));
    }
    BigDecimal divisor = new BigDecimal(BigInteger.valueOf(count).shiftLeft(1075));
    return new BigDecimal(total).divide(divisor, MathContext.DECIMAL128).doubleValue();
  }

  private void carry() {
    for (int i = 0; i < digits.length - 1; i++) {
      digits[i + 1] += digits[i] >> 32;
      digits[i] &= LOW_BITS;
    }
    sinceCarry = 0;
  }
}
