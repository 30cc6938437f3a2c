// The records of the performability kernels, in bytes. src/performability imports this file to write them.

// An entry of a stencil: the row that it reads, how far back in that row, and its weight.
export const ENTRY_ROW = 0;
export const ENTRY_OFFSET = 4;
export const ENTRY_WEIGHT = 8;
export const ENTRY_SIZE = 16;

// A point s of the Laplace transform, with its plan: `steps` times, multiply by `decay` and sum `terms` terms of the
// series of exp(length (Q - s D + centre)). A table with exp(-s i) for each impulse i follows. All are doubles or pairs.
export const POINT_S = 0;
export const POINT_CENTRE = 16;
export const POINT_DECAY = 32;
export const POINT_LENGTH = 48;
export const POINT_STEPS = 56;
export const POINT_TERMS = 64;
export const POINT_FACTORS = 80;
