// Reads the tiles entry by entry, for the analyses that are no products. The compiler makes a copy for each visitor.
import { bytesOf } from "./lanes";
import {
  BLOCK_HEADER,
  BLOCK_OCTETS,
  BLOCK_PAIRS,
  BLOCK_QUARTETS,
  BLOCK_SINGLES,
  BLOCK_UNEVEN_OCTETS,
  PAGE_END_SCALAR_TILE,
  PAGE_END_TILE,
  PAGE_FIRST_TILE,
  PAGE_INNER_BLOCK,
  PAGE_LENGTH,
  PAGE_START,
  PAIR_SIZE,
  PIECE_SIZE,
  PIECE_SOURCE,
  PIECE_TARGET,
  PIECE_VALUE,
  TILE_BLOCK,
  TILE_FACTOR,
  TILE_SIZE,
  TILE_SOURCE,
  TILE_TARGET,
  UNEVEN_OCTET_SIZE,
} from "./layout";

/**
 * Takes a run along a diagonal. Its positions and its length are in bytes of a vector, and its values lie `stride` bytes
 * apart, which is 0 if they are all the same.
 */
export interface RunVisitor {
  visit(source: usize, target: usize, length: usize, values: usize, stride: usize): void;
}

/** Visits all entries that lead into one page. */
export function forEachRun<Visitor extends RunVisitor>(record: usize, visitor: Visitor): void {
  const start = load<usize>(record, PAGE_START);
  let tile = load<usize>(record, PAGE_FIRST_TILE);
  for (const end = load<usize>(record, PAGE_END_SCALAR_TILE); tile < end; tile += TILE_SIZE) {
    visitor.visit(load<usize>(tile, TILE_SOURCE), start, load<usize>(record, PAGE_LENGTH), tile + TILE_FACTOR, 0);
  }
  for (const end = load<usize>(record, PAGE_END_TILE); tile < end; tile += TILE_SIZE) {
    const target = start + load<usize>(tile, TILE_TARGET);
    visitBlock(load<usize>(tile, TILE_BLOCK), load<usize>(tile, TILE_SOURCE), target, visitor);
  }
  visitBlock(load<usize>(record, PAGE_INNER_BLOCK), start, start, visitor);
}

function visitBlock<Visitor extends RunVisitor>(block: usize, source: usize, target: usize, visitor: Visitor): void {
  let list = block + BLOCK_HEADER;
  list = visitList(list, load<usize>(block, BLOCK_OCTETS), PIECE_SIZE, 8, source, target, visitor);
  list = visitList(list, load<usize>(block, BLOCK_UNEVEN_OCTETS), UNEVEN_OCTET_SIZE, 8, source, target, visitor);
  list = visitList(list, load<usize>(block, BLOCK_QUARTETS), PIECE_SIZE, 4, source, target, visitor);
  list = visitList(list, load<usize>(block, BLOCK_PAIRS), PAIR_SIZE, 2, source, target, visitor);
  visitList(list, load<usize>(block, BLOCK_SINGLES), PIECE_SIZE, 1, source, target, visitor);
}

/** Returns the end of the list. */
function visitList<Visitor extends RunVisitor>(
  list: usize,
  bytes: usize,
  pieceSize: usize,
  entries: i32,
  source: usize,
  target: usize,
  visitor: Visitor,
): usize {
  const stride: usize = pieceSize === PIECE_SIZE ? 0 : 8;
  for (let piece = list; piece < list + bytes; piece += pieceSize) {
    const from = source + load<u16>(piece, PIECE_SOURCE);
    inline.always(
      visitor.visit(from, target + load<u16>(piece, PIECE_TARGET), bytesOf(entries), piece + PIECE_VALUE, stride),
    );
  }
  return list + bytes;
}
