/** Slicing and lumping. */
export const reduction = {} as const;
