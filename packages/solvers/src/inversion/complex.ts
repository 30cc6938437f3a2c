export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A value of a Laplace transform. The error bounds the modulus of the difference to the true value. */
export interface Sample extends Complex {
  readonly error: number;
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function over(a: Complex, b: Complex): Complex {
  const modulus = Math.hypot(b.re, b.im);
  const { re, im } = times(a, { re: b.re / modulus, im: -b.im / modulus });
  return { re: re / modulus, im: im / modulus };
}

/** From the transform of a measure at `point` to that of its distribution function. */
export function integrated(sample: Sample, point: Complex): Sample {
  return { ...over(sample, point), error: sample.error / Math.hypot(point.re, point.im) };
}
