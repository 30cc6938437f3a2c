/** Aggregation. */
export const multilevel = {} as const;
