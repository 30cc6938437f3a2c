// The records that the kernels read, in bytes. src/matrix imports this file to write them, so it holds constants only.

// A block: a header with the size in bytes of each of its five lists, and then the lists. Cutting the diagonal runs into
// pieces of fixed length leaves the kernel no inner loop whose exit could be mispredicted.
export const BLOCK_OCTETS = 0;
export const BLOCK_UNEVEN_OCTETS = 4;
export const BLOCK_QUARTETS = 8;
export const BLOCK_PAIRS = 12;
export const BLOCK_SINGLES = 16;
export const BLOCK_HEADER = 20;

// A piece adds `value * x[source + i]` to `y[target + i]`. Its positions are 16-bit byte offsets within the tile.
// Uneven octets and pairs carry a value for each entry, because state-dependent rates change along a diagonal.
export const PIECE_TARGET = 0;
export const PIECE_SOURCE = 2;
export const PIECE_VALUE = 4;
export const PIECE_SIZE = 12;
export const PAIR_SIZE = 20;
export const UNEVEN_OCTET_SIZE = 68;

// A tile: the byte offset of its first source in the vector, the page of its sources, its block, and the byte offset of
// its first target in the page. A scalar tile, which is a multiple of the identity on the whole page, has that factor
// in place of the last two.
export const TILE_SOURCE = 0;
export const TILE_SOURCE_PAGE = 4;
export const TILE_BLOCK = 8;
export const TILE_TARGET = 12;
export const TILE_FACTOR = 8;
export const TILE_SIZE = 16;

// A page: its byte offset and byte length in a vector, the tiles that lead into it from other pages (the scalar ones
// first), and the block of the transitions inside it.
export const PAGE_START = 0;
export const PAGE_LENGTH = 4;
export const PAGE_FIRST_TILE = 8;
export const PAGE_END_SCALAR_TILE = 12;
export const PAGE_END_TILE = 16;
export const PAGE_INNER_BLOCK = 20;
export const PAGE_RECORD_SIZE = 24;
/** The kernels list the scalar tiles of a page in the scratch, so any more than these are laid out as blocks. */
export const MOST_SCALAR_TILES = 62;
/** The kernels may read this many bytes past the end of an array. */
export const OVERREAD = 128;

// A page's inner block as a sweep needs it: the entries that read old values, and those that read new ones.
export const SPLIT_STALE = 0;
export const SPLIT_FRESH = 4;
export const SPLIT_SIZE = 8;

/** Smaller magnitudes become 0, because arithmetic on subnormal numbers can be very slow. */
export const FLUSH_BELOW = 1e-300;
