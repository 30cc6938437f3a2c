// The one traversal of the tiles, which every product and sweep is built on.
import {
  BLOCK_HEADER,
  BLOCK_OCTETS,
  BLOCK_PAIRS,
  BLOCK_QUARTETS,
  BLOCK_SINGLES,
  PAGE_END_TILE,
  PAGE_FIRST_TILE,
  PAGE_RECORD_SIZE,
  PAIR_SIZE,
  PIECE_SIZE,
  PIECE_SOURCE,
  PIECE_TARGET,
  PIECE_VALUE,
  TILE_BLOCK,
  TILE_SIZE,
  TILE_SOURCE,
  TILE_TARGET,
} from "./layout";

export function pageRecord(pages: usize, page: i32): usize {
  return pages + <usize>page * PAGE_RECORD_SIZE;
}

/** y += block * x */
export function applyBlock(block: usize, x: usize, y: usize): void {
  let piece = block + BLOCK_HEADER;
  for (const end = piece + load<usize>(block, BLOCK_OCTETS); piece < end; piece += PIECE_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    const value = v128.load64_splat(piece, PIECE_VALUE);
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(value, v128.load(from))));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(value, v128.load(from, 16))), 16);
    v128.store(to, f64x2.add(v128.load(to, 32), f64x2.mul(value, v128.load(from, 32))), 32);
    v128.store(to, f64x2.add(v128.load(to, 48), f64x2.mul(value, v128.load(from, 48))), 48);
  }
  for (const end = piece + load<usize>(block, BLOCK_QUARTETS); piece < end; piece += PIECE_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    const value = v128.load64_splat(piece, PIECE_VALUE);
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(value, v128.load(from))));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(value, v128.load(from, 16))), 16);
  }
  for (const end = piece + load<usize>(block, BLOCK_PAIRS); piece < end; piece += PAIR_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(v128.load(piece, PIECE_VALUE), v128.load(from))));
  }
  for (const end = piece + load<usize>(block, BLOCK_SINGLES); piece < end; piece += PIECE_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    store<f64>(to, load<f64>(to) + load<f64>(piece, PIECE_VALUE) * load<f64>(from));
  }
}

export function applyTile(tile: usize, x: usize, sums: usize): void {
  applyBlock(load<usize>(tile, TILE_BLOCK), x + load<usize>(tile, TILE_SOURCE), sums + load<usize>(tile, TILE_TARGET));
}

/** Adds to `sums` what the other pages of `x` contribute to one page. */
export function gatherOuter(record: usize, x: usize, sums: usize): void {
  const end = load<usize>(record, PAGE_END_TILE);
  for (let tile = load<usize>(record, PAGE_FIRST_TILE); tile < end; tile += TILE_SIZE) applyTile(tile, x, sums);
}
