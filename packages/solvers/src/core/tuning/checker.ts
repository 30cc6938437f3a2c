/** From a formula to solves. */
export const checker = {} as const;
