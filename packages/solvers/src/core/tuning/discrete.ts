/** Chains in discrete time. */
export const discrete = {} as const;
