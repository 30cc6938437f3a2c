/** Elimination. */
export const direct = {
  /** The budget of an elimination that is asked for, or is all that is left: some minutes. */
  limit: 9e11,
} as const;
