/** Steady state and reachability. */
export const linear = {} as const;
