// The three kinds of numbers that an elimination works in. This file is read by both AssemblyScript and TypeScript.

/** A double. */
export const REAL = 0;
/** Two doubles, m and e, that stand for m * 2^e. So it has the digits of a double and no end to its range. */
export const EXTENDED = 1;
/** Two doubles: the real and the imaginary part. */
export const COMPLEX = 2;

// What a factorization reports, by result slot.
/** 1 if a product of two entries may have left the range of doubles. */
export const OUT_OF_RANGE = 0;
/** How many pivots were not positive, and the last state that had one. */
export const SINGULAR_PIVOTS = 1;
export const SINGULAR_STATE = 2;
