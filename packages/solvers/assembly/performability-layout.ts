// The records of the performability kernels, in bytes. src/performability imports this file to write them.

// A point s of the Laplace transform, with its plan: `steps` times, multiply by `decay` and sum `terms` terms of the
// series of exp(length (Q - s D + centre)). A vector below `negligible` is taken for 0, and the steps that are then left
// are written back. A table with exp(-s i) for each impulse i follows. All are doubles or pairs.
export const POINT_S = 0;
export const POINT_CENTRE = 16;
export const POINT_DECAY = 32;
export const POINT_LENGTH = 48;
export const POINT_STEPS = 56;
export const POINT_TERMS = 64;
export const POINT_NEGLIGIBLE = 72;
export const POINT_FACTORS = 80;

// A point that is squared has the same record. `steps` is then the number of squarings, of which those that are left are
// written back, with the norm of the last power in place of `negligible`. The centre and the decay are not read,
// and the table holds 1 - exp(-s i).
