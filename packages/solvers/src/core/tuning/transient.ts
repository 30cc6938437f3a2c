/** The exponential's action. */
export const transient = {} as const;
