// Exact fractions, and Gaussian elimination on them.

const gcd = (a, b) => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};

export class Rational {
  constructor(top, bottom = 1n) {
    const divisor = gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / divisor;
    this.bottom = bottom / divisor;
  }

  /** `digits * 10^exponent`. */
  static decimal(digits, exponent = 0) {
    const power = 10n ** BigInt(Math.abs(exponent));
    return exponent < 0 ? new Rational(BigInt(digits), power) : new Rational(BigInt(digits) * power);
  }

  plus = (other) => new Rational(this.top * other.bottom + other.top * this.bottom, this.bottom * other.bottom);
  minus = (other) => this.plus(new Rational(-other.top, other.bottom));
  times = (other) => new Rational(this.top * other.top, this.bottom * other.bottom);
  over = (other) => new Rational(this.top * other.bottom, this.bottom * other.top);

  get sign() {
    return Number(this.top > 0n) - Number(this.top < 0n);
  }

  toNumber() {
    const shift = 80 + this.bottom.toString(2).length - this.top.toString(2).length;
    return Number((this.top << BigInt(shift)) / this.bottom) * 2 ** -shift;
  }
}

export const zero = new Rational(0n);
export const one = new Rational(1n);
export const sum = (terms) => terms.reduce((total, term) => total.plus(term), zero);

/** Each row is an equation's coefficients and then its right side. */
export function solveExactly(equations) {
  const rows = [...equations];
  rows.forEach((_, column) => {
    const found = rows.findIndex((row, index) => index >= column && row[column].sign !== 0);
    [rows[column], rows[found]] = [rows[found], rows[column]];
    const pivot = rows[column].map((entry) => entry.over(rows[column][column]));
    rows.forEach((row, index) => {
      rows[index] = index === column ? pivot : row.map((entry, at) => entry.minus(pivot[at].times(row[column])));
    });
  });
  return rows.map((row) => row.at(-1));
}
