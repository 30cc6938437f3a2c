/** Passage times. */
export const passage = {} as const;
