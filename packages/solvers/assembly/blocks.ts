// The product of one block. The short pieces go two at a time, because the loop costs as much as they do.
import { addProduct } from "./lanes";
import {
  BLOCK_HEADER,
  BLOCK_OCTETS,
  BLOCK_PAIRS,
  BLOCK_QUARTETS,
  BLOCK_SINGLES,
  BLOCK_UNEVEN_OCTETS,
  PAIR_SIZE,
  PIECE_SIZE,
  PIECE_SOURCE,
  PIECE_TARGET,
  PIECE_VALUE,
  UNEVEN_OCTET_SIZE,
} from "./layout";

/** y += block * x */
export function applyBlock(block: usize, x: usize, y: usize): void {
  let piece = block + BLOCK_HEADER;
  for (const end = piece + load<usize>(block, BLOCK_OCTETS); piece < end; piece += PIECE_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    const value = v128.load64_splat(piece, PIECE_VALUE);
    addProduct(to, value, from);
    addProduct(to + 16, value, from + 16);
    addProduct(to + 32, value, from + 32);
    addProduct(to + 48, value, from + 48);
  }
  for (const end = piece + load<usize>(block, BLOCK_UNEVEN_OCTETS); piece < end; piece += UNEVEN_OCTET_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    addProduct(to, v128.load(piece, PIECE_VALUE), from);
    addProduct(to + 16, v128.load(piece, PIECE_VALUE + 16), from + 16);
    addProduct(to + 32, v128.load(piece, PIECE_VALUE + 32), from + 32);
    addProduct(to + 48, v128.load(piece, PIECE_VALUE + 48), from + 48);
  }
  for (const end = piece + load<usize>(block, BLOCK_QUARTETS); piece < end; piece += PIECE_SIZE) {
    const to = y + load<u16>(piece, PIECE_TARGET);
    const from = x + load<u16>(piece, PIECE_SOURCE);
    const value = v128.load64_splat(piece, PIECE_VALUE);
    addProduct(to, value, from);
    addProduct(to + 16, value, from + 16);
  }
  let end = piece + load<usize>(block, BLOCK_PAIRS);
  for (; piece + PAIR_SIZE < end; piece += 2 * PAIR_SIZE) {
    inline.always(applyPair(piece, x, y));
    inline.always(applyPair(piece + PAIR_SIZE, x, y));
  }
  if (piece < end) inline.always(applyPair(piece, x, y));
  piece = end;
  end += load<usize>(block, BLOCK_SINGLES);
  for (; piece + PIECE_SIZE < end; piece += 2 * PIECE_SIZE) {
    inline.always(applySingle(piece, x, y));
    inline.always(applySingle(piece + PIECE_SIZE, x, y));
  }
  if (piece < end) inline.always(applySingle(piece, x, y));
}

function applyPair(piece: usize, x: usize, y: usize): void {
  addProduct(y + load<u16>(piece, PIECE_TARGET), v128.load(piece, PIECE_VALUE), x + load<u16>(piece, PIECE_SOURCE));
}

function applySingle(piece: usize, x: usize, y: usize): void {
  const to = y + load<u16>(piece, PIECE_TARGET);
  store<f64>(to, load<f64>(to) + load<f64>(piece, PIECE_VALUE) * load<f64>(x + load<u16>(piece, PIECE_SOURCE)));
}
