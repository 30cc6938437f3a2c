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

/** Many times faster than `Math.hypot`, which it needs only at the ends of the range of doubles. */
export function modulus({ re, im }: Complex): number {
  const square = re * re + im * im;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(re, im);
}

export function over(a: Complex, b: Complex): Complex {
  const length = modulus(b);
  const { re, im } = times(a, { re: b.re / length, im: -b.im / length });
  return { re: re / length, im: im / length };
}

/** From the transform of a measure at `point` to that of its distribution function. */
export function integrated(sample: Sample, point: Complex): Sample {
  const { re, im } = over(sample, point);
  return { re, im, error: sample.error / modulus(point) };
}

/** e^-z is below the rounding of 1 from this real part on, whatever its angle. */
const VANISHING = 40;

/** 1 - e^-z, without cancellation near 0. */
export function oneMinusExp({ re, im }: Complex): Complex {
  if (re > VANISHING) return { re: 1, im: 0 };
  return { re: 2 * Math.sin(im / 2) ** 2 - Math.expm1(-re) * Math.cos(im), im: Math.exp(-re) * Math.sin(im) };
}

/** log(1 - z), without cancellation near 0. */
export function oneMinusLog({ re, im }: Complex): Complex {
  const size =
    modulus({ re, im }) < 0.5 ? Math.log1p(re * (re - 2) + im * im) / 2 : Math.log(modulus({ re: 1 - re, im }));
  return { re: size, im: Math.atan2(-im, 1 - re) };
}
