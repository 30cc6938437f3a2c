/** The distribution of accumulated reward. */
export const performability = {} as const;
