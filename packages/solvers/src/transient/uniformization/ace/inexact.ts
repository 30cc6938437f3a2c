// Arithmetic that carries a bound on its own rounding error (Diener and Sanders, section 5). Unlike the paper's, it also
// counts the rounding of each operation and of an underflow, and not only the errors of the operands.
import { UNIT_ROUNDOFF } from "../../../core/index.js";

export interface Inexact {
  readonly value: number;
  readonly error: number;
}

export const exact = (value: number): Inexact => ({ value, error: 0 });
export const negate = ({ value, error }: Inexact): Inexact => ({ value: -value, error });

/** Counts the operations that it does. */
export class InexactArithmetic {
  operations = 0;

  add(a: Inexact, b: Inexact): Inexact {
    return this.rounded(a.value + b.value, a.error + b.error);
  }

  subtract(a: Inexact, b: Inexact): Inexact {
    return this.add(a, negate(b));
  }

  multiply(a: Inexact, b: Inexact): Inexact {
    return this.rounded(a.value * b.value, a.error * Math.abs(b.value) + b.error * (Math.abs(a.value) + a.error));
  }

  divide(a: Inexact, b: Inexact): Inexact {
    const value = a.value / b.value;
    return this.rounded(value, (a.error + Math.abs(value) * b.error) / Math.max(0, Math.abs(b.value) - b.error));
  }

  exp(a: Inexact): Inexact {
    const value = Math.exp(a.value);
    return this.rounded(value, value * (Math.expm1(a.error) + UNIT_ROUNDOFF));
  }

  sum(terms: readonly Inexact[]): Inexact {
    return terms.reduce((sum, term) => this.add(sum, term), exact(0));
  }

  /** Adds the positive and the negative terms apart, small ones first, so that only the last addition cancels. */
  sortedSum(terms: readonly Inexact[]): Inexact {
    const ascending = terms.toSorted((a, b) => Math.abs(a.value) - Math.abs(b.value));
    const [negative, rest] = [true, false].map((sign) => ascending.filter(({ value }) => value < 0 === sign));
    return this.add(this.sum(negative), this.sum(rest));
  }

  private rounded(value: number, inherited: number): Inexact {
    this.operations++;
    return { value, error: inherited + UNIT_ROUNDOFF * Math.abs(value) + Number.MIN_VALUE };
  }
}
