/** Inversion of transforms, and the search for quantiles. */
export const laplace = {} as const;
