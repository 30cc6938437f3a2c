// The records that the kernels read, in bytes. src/kernels imports this file to write them, so it holds constants only.

// A block: a header with the size in bytes of each of its four lists, and then the lists. Cutting the diagonal runs into
// pieces of fixed length leaves the kernel no inner loop whose exit could be mispredicted.
export const BLOCK_OCTETS = 0;
export const BLOCK_QUARTETS = 4;
export const BLOCK_PAIRS = 8;
export const BLOCK_SINGLES = 12;
export const BLOCK_HEADER = 16;

// A piece adds `value * x[source + i]` to `y[target + i]`. Its positions are 16-bit byte offsets within the tile.
// A pair carries two values, because state-dependent rates change along a diagonal.
export const PIECE_TARGET = 0;
export const PIECE_SOURCE = 2;
export const PIECE_VALUE = 4;
export const PIECE_SIZE = 12;
export const PAIR_SIZE = 20;

// A tile: its block, the byte offset of its first source in the vector, that of its first target in the page, and the
// page of its sources.
export const TILE_BLOCK = 0;
export const TILE_SOURCE = 4;
export const TILE_TARGET = 8;
export const TILE_SOURCE_PAGE = 12;
export const TILE_SIZE = 16;

// A page: its byte offset and byte length in a vector, the tiles that lead into it from other pages, and the block of
// the transitions inside it.
export const PAGE_START = 0;
export const PAGE_LENGTH = 4;
export const PAGE_FIRST_TILE = 8;
export const PAGE_END_TILE = 12;
export const PAGE_INNER_BLOCK = 16;
export const PAGE_RECORD_SIZE = 20;

// A page's inner block as a sweep needs it: the entries that read old values, and those that read new ones.
export const SPLIT_STALE = 0;
export const SPLIT_FRESH = 4;
export const SPLIT_SIZE = 8;

/** Smaller magnitudes become 0, because arithmetic on subnormal numbers can be very slow. */
export const FLUSH_BELOW = 1e-300;
