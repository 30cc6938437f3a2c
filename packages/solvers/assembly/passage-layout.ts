// The records of the passage-time iteration, in bytes. src/passage imports this file to write them.

/** A complex number fills one SIMD register: the real part, then the imaginary part. */
export const COMPLEX_SIZE = 16;

// An entry of the kernel: the link that it follows, its byte offset in the linked page, that of its delay in the table,
// and its probability. The entries of a page form its stencil, which begins with the address of each row and then of their end.
export const ENTRY_LINK = 0;
export const ENTRY_OFFSET = 2;
export const ENTRY_DELAY = 4;
export const ENTRY_PROBABILITY = 8;
export const ENTRY_SIZE = 16;

// A link from one page to another: the byte offset of that page in a vector, and its number.
export const LINK_START = 0;
export const LINK_PAGE = 4;
export const LINK_SIZE = 8;

// A page: its byte offset and byte length in a vector, its stencil and its links.
export const PAGE_START = 0;
export const PAGE_LENGTH = 4;
export const PAGE_STENCIL = 8;
export const PAGE_FIRST_LINK = 12;
export const PAGE_END_LINK = 16;
export const PAGE_SIZE = 20;

/** For each delay the table holds its transform L and then i L, so that a complex product needs no shuffle. */
export const TABLE_ROW_SIZE = 32;

// The series of one Laplace point. Its addresses: two vectors, the bitsets of their pages that hold mass,
// and the table. Its doubles: see `advanceSeries` in passage.ts.
export const SERIES_CURRENT = 0;
export const SERIES_NEXT = 4;
export const SERIES_CURRENT_PAGES = 8;
export const SERIES_NEXT_PAGES = 12;
export const SERIES_TABLE = 16;
export const SERIES_BUSY = 20;
export const SERIES_SUM = 32;
export const SERIES_TOLERANCE = 48;
export const SERIES_THRESHOLD = 56;
export const SERIES_DROPPED = 64;
export const SERIES_NORM = 72;
export const SERIES_STEPS = 80;
export const SERIES_MULTIPLICATIONS = 88;
export const SERIES_TINY = 96;
/** Whole cache lines, so that threads share none. */
export const SERIES_SIZE = 128;

/** A step costs as much as this many multiplications even if it has none. */
export const STEP_OVERHEAD = 20;
