// Relations and matrices interleave their bits: bit b of a state is level 2b as a source and 2b + 1 as a target.

export const sourceLevel = (bit: number): number => 2 * bit;
export const targetLevel = (bit: number): number => 2 * bit + 1;

/** The levels of the rows of a matrix over states of so many bits. */
export const sourceLevels = (bits: number): number[] => Array.from({ length: bits }, (_, bit) => sourceLevel(bit));
export const targetLevels = (bits: number): number[] => Array.from({ length: bits }, (_, bit) => targetLevel(bit));

/** From a source level to its target level, and back. */
export const partnerLevel = (level: number): number => level ^ 1;
