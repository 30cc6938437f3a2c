import { type Block, pageOf, type TiledMatrix } from "@sojourn/bdd";
import {
  MOST_SCALAR_TILES,
  PAGE_END_SCALAR_TILE,
  PAGE_END_TILE,
  PAGE_FIRST_TILE,
  PAGE_INNER_BLOCK,
  PAGE_LENGTH,
  PAGE_RECORD_SIZE,
  PAGE_START,
  TILE_BLOCK,
  TILE_FACTOR,
  TILE_SIZE,
  TILE_SOURCE,
  TILE_SOURCE_PAGE,
  TILE_TARGET,
} from "../../assembly/layout.js";
import type { Arena, Records } from "../runtime/index.js";
import { type BlockEntries, BlockWriter } from "./block-writer.js";

import type { Side } from "./operator.js";

/** A matrix in the kernels' memory, with the tiles grouped by the page they write to, so that threads never collide. */
export class TileLayout {
  /** The page records: what a kernel is given. */
  readonly pages: Records;
  readonly pageCount: number;
  /** By page, the number of its inner block in the matrix, or -1. */
  readonly innerBlocks: Int32Array;
  private readonly tiles: Records;
  /** By outer tile, the page that it reads. */
  private readonly tileSources: Int32Array;
  /** By page, the number of its first outer tile; then the number of those tiles. */
  private readonly firstTiles: Int32Array;

  constructor(
    arena: Arena,
    private readonly matrix: TiledMatrix,
    private readonly side: Side,
  ) {
    const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = matrix;
    const [targets, sources] = side === "left" ? [tileColumns, tileRows] : [tileRows, tileColumns];
    this.pageCount = pageStarts.length - 1;
    this.innerBlocks = new Int32Array(this.pageCount).fill(-1);
    this.firstTiles = new Int32Array(this.pageCount + 1);
    const targetPages = targets.map((target) => pageOf(pageStarts, target));
    for (let tile = 0; tile < targets.length; tile++) {
      if (targets[tile] === sources[tile]) this.innerBlocks[targetPages[tile]] = tileBlocks[tile];
      else this.firstTiles[targetPages[tile] + 1]++;
    }
    for (let page = 0; page < this.pageCount; page++) this.firstTiles[page + 1] += this.firstTiles[page];

    const writer = new BlockWriter(arena);
    const addresses = blocks.map((_, block) => writer.inPieces(this.entries(block)));
    this.tiles = arena.records(TILE_SIZE * this.firstTiles[this.pageCount]);
    this.tileSources = new Int32Array(this.firstTiles[this.pageCount]);
    const scalarSizes = blocks.map(scalarSize);
    // The scalar tiles fill a page's list from the front, and the others from the back.
    const fronts = this.firstTiles.slice(0, -1);
    const backs = this.firstTiles.slice(1);
    for (let tile = 0; tile < targets.length; tile++) {
      if (targets[tile] === sources[tile]) continue;
      const page = targetPages[tile];
      const block = tileBlocks[tile];
      const isScalar =
        scalarSizes[block] === pageStarts[page + 1] - pageStarts[page] &&
        fronts[page] - this.firstTiles[page] < MOST_SCALAR_TILES;
      const at = TILE_SIZE * (isScalar ? fronts[page]++ : --backs[page]);
      this.tiles.setUint32(at + TILE_SOURCE, 8 * sources[tile], true);
      this.tileSources[at / TILE_SIZE] = pageOf(pageStarts, sources[tile]);
      this.tiles.setUint32(at + TILE_SOURCE_PAGE, this.tileSources[at / TILE_SIZE], true);
      if (isScalar) {
        this.tiles.setFloat64(at + TILE_FACTOR, blocks[block].values[0], true);
      } else {
        this.tiles.setUint32(at + TILE_BLOCK, addresses[block], true);
        this.tiles.setUint32(at + TILE_TARGET, 8 * (targets[tile] - pageStarts[page]), true);
      }
    }

    this.pages = arena.records(PAGE_RECORD_SIZE * this.pageCount);
    for (let page = 0; page < this.pageCount; page++) {
      const at = PAGE_RECORD_SIZE * page;
      const inner = this.innerBlocks[page];
      this.pages.setUint32(at + PAGE_START, 8 * pageStarts[page], true);
      this.pages.setUint32(at + PAGE_LENGTH, 8 * (pageStarts[page + 1] - pageStarts[page]), true);
      this.pages.setUint32(at + PAGE_FIRST_TILE, this.tiles.byteOffset + TILE_SIZE * this.firstTiles[page], true);
      this.pages.setUint32(at + PAGE_END_SCALAR_TILE, this.tiles.byteOffset + TILE_SIZE * fronts[page], true);
      this.pages.setUint32(at + PAGE_END_TILE, this.tiles.byteOffset + TILE_SIZE * this.firstTiles[page + 1], true);
      this.pages.setUint32(at + PAGE_INNER_BLOCK, inner < 0 ? writer.empty : addresses[inner], true);
    }
  }

  entries(block: number): BlockEntries {
    const { rows, columns, values } = this.matrix.blocks[block];
    return this.side === "left"
      ? { targets: columns, sources: rows, values }
      : { targets: rows, sources: columns, values };
  }

  /** The pages that the outer tiles of a range of pages read, some of them more than once. */
  sourcePages(firstPage: number, endPage: number): Int32Array {
    return this.tileSources.subarray(this.firstTiles[firstPage], this.firstTiles[endPage]);
  }
}

/** The size of a block that is a multiple of the identity, and 0 for any other. */
function scalarSize({ rows, columns, values }: Block): number {
  const { length } = values;
  return values.every((value, at) => value === values[0] && rows[at] === columns[at] && rows[at] < length) ? length : 0;
}
