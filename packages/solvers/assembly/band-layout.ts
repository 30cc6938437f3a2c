// The records of the multi-offset diagram, in bytes. src/multilevel imports this file to write them: constants only.

// A band is a sparse matrix whose entries are the bands below it. Its header gives the state bit at which those begin
// and the size of a list. The first list holds their addresses; then comes one list for each chain, finest first, with
// the byte offsets of their rows and columns in that chain.
export const BAND_END_BIT = 0;
export const BAND_LIST_BYTES = 4;
export const BAND_HEADER = 8;
export const ENTRY_ROW = 0;
export const ENTRY_COLUMN = 4;
export const ENTRY_SIZE = 8;

// Below the lowest band, a submatrix of the full chain is known by its row sums: the offset of the first that is not 0,
// the bytes up to the last, and the sums.
export const SUMS_START = 0;
export const SUMS_BYTES = 4;
export const SUMS_HEADER = 8;

// A branch is a place where a thread enters the diagram: a band, its corner in a chain, the address of its first rate,
// and its first row and first rate in the next finer chain. Rates lie in the order of a depth-first walk.
export const BRANCH_BAND = 0;
export const BRANCH_ROW = 4;
export const BRANCH_COLUMN = 8;
export const BRANCH_RATES = 12;
export const BRANCH_FINER_ROW = 16;
export const BRANCH_FINER_RATES = 20;
export const BRANCH_SIZE = 24;
