// The records of the passage-time kernel, in bytes. src/passage imports this file to write them.

/** A complex number fills one SIMD register: the real part, then the imaginary part. */
export const COMPLEX_SIZE = 16;

// A step out of a state: the link that it follows, its byte offset in the linked page, that of its delay in the table,
// and its probability. The steps of a page form its stencil, which begins with the address of each row and then of their end.
export const STEP_LINK = 0;
export const STEP_OFFSET = 2;
export const STEP_DELAY = 4;
export const STEP_PROBABILITY = 8;
export const STEP_SIZE = 16;

// A link from one page to another: the byte offset of that page in a vector, and its number.
export const LINK_START = 0;
export const LINK_PAGE = 4;
export const LINK_SIZE = 8;

// A page: its byte offset and byte length in a vector, its stencil and its links.
export const SOURCE_START = 0;
export const SOURCE_LENGTH = 4;
export const SOURCE_STENCIL = 8;
export const SOURCE_FIRST_LINK = 12;
export const SOURCE_END_LINK = 16;
export const SOURCE_SIZE = 20;

/** For each delay the table holds its transform L and then i L, so that a complex product needs no shuffle. */
export const TABLE_ROW_SIZE = 32;

// A lane sums the series of one Laplace point. Its addresses: two vectors, the bitsets of their pages that hold mass,
// and the table. Its doubles: see `advance` in passage.ts.
export const LANE_CURRENT = 0;
export const LANE_NEXT = 4;
export const LANE_CURRENT_PAGES = 8;
export const LANE_NEXT_PAGES = 12;
export const LANE_TABLE = 16;
export const LANE_BUSY = 20;
export const LANE_SUM = 32;
export const LANE_TOLERANCE = 48;
export const LANE_THRESHOLD = 56;
export const LANE_DROPPED = 64;
export const LANE_NORM = 72;
export const LANE_STEPS = 80;
export const LANE_MULTIPLICATIONS = 88;
export const LANE_TINY = 96;
/** Whole cache lines, so that threads share none. */
export const LANE_SIZE = 128;

/** A step costs as much as this many multiplications even if it has none. */
export const STEP_OVERHEAD = 20;
