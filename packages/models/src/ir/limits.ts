// Real models stay far below these. They keep a runaway input from exhausting the stack or the heap.

/** Characters in one model or property file. */
export const MAX_SOURCE_LENGTH = 16 * 2 ** 20;

/** Levels of brackets, operators and definitions inside one another. Every later walk recurses this deep. */
export const MAX_NESTING = 500;

/** What one `P`, `S`, `R`, `E`, `A` or `filter` counts towards the nesting: its evaluation takes many more calls. */
export const QUERY_NESTING = 5;

/** Terms of a text, and of a model after renamed modules, with the formulas that they use, have been copied. */
export const MAX_TERMS = 2_000_000;

export const tooLarge = `with any renamed modules written out, this text has more than ${MAX_TERMS} terms`;
export const tooDeep = `this is nested more than ${MAX_NESTING} levels deep, counting the formulas that it uses`;
