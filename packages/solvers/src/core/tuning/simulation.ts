/** Simulation. */
export const simulation = {} as const;
