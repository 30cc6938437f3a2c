import { type Block, pageOf, type TiledMatrix, tilesByRowPage } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";

/** Linked lists: `first` by row or page, `next` by entry or tile, and -1 at the end. */
interface Lists {
  readonly first: Int32Array;
  readonly next: Int32Array;
}

export interface Walk {
  readonly jumps: number;
  readonly time: number;
}

/** Walks that end in a target set, where the height is infinite. They are seeded, so a run repeats exactly. */
export class RandomWalks {
  /** Of all walks so far. */
  jumps = 0;
  private readonly mostJumps: number;
  private readonly tiles: Lists;
  /** By block, as far as they were needed. */
  private readonly entries: (Lists | undefined)[];
  /** What was still to go from each state of the earlier walks. */
  private readonly known = new Map<number, Walk>();
  private seed = 1;

  constructor(
    private readonly matrix: TiledMatrix,
    private readonly heightOf: (state: number) => number,
  ) {
    const { jumps, jumpsPerSide } = tuning.linear.estimate.walk;
    this.mostJumps = jumps + jumpsPerSide * Math.sqrt(matrix.pageStarts[matrix.pageStarts.length - 1]);
    this.tiles = tilesByRowPage(matrix);
    this.entries = matrix.blocks.map(() => undefined);
  }

  /** Undefined if the walk runs out of jumps. Unless it is `independent`, it follows an earlier walk that it meets. */
  from(start: number, independent: boolean): Walk | undefined {
    const path: { state: number; stay: number }[] = [];
    const { progress } = tuning.linear.estimate.walk;
    let state = start;
    for (let record = 0, deadline = this.mostJumps; independent || !this.known.has(state); ) {
      const height = this.heightOf(state);
      if (height === Number.POSITIVE_INFINITY) break;
      if (height > progress * record) [record, deadline] = [height, path.length + this.mostJumps];
      if (path.length > deadline) return undefined;
      const { target, exitRate } = this.jump(state);
      path.push({ state, stay: 1 / exitRate });
      state = target;
    }
    this.jumps += path.length;
    let rest = this.known.get(state) ?? { jumps: 0, time: 0 };
    for (const step of path.reverse()) {
      rest = { jumps: rest.jumps + 1, time: rest.time + step.stay };
      this.known.set(step.state, rest);
    }
    return rest;
  }

  /** In (0, 1), by Park and Miller's generator. */
  uniform(): number {
    this.seed = (this.seed * 48_271) % 0x7fff_ffff;
    return this.seed / 0x7fff_ffff;
  }

  private jump(state: number): { target: number; exitRate: number } {
    const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = this.matrix;
    let [target, exitRate] = [state, 0];
    for (let tile = this.tiles.first[pageOf(pageStarts, state)]; tile >= 0; tile = this.tiles.next[tile]) {
      const block = tileBlocks[tile];
      this.entries[block] ??= entriesByRow(blocks[block]);
      const { first, next } = this.entries[block];
      const { columns, values } = blocks[block];
      const row = state - tileRows[tile];
      for (let entry = row >= 0 && row < first.length ? first[row] : -1; entry >= 0; entry = next[entry]) {
        exitRate += values[entry];
        if (this.uniform() * exitRate < values[entry]) target = tileColumns[tile] + columns[entry];
      }
    }
    return { target, exitRate };
  }
}

function entriesByRow({ rows }: Block): Lists {
  let height = 0;
  for (let entry = 0; entry < rows.length; entry++) height = Math.max(height, rows[entry] + 1);
  const first = new Int32Array(height).fill(-1);
  const next = new Int32Array(rows.length);
  for (let entry = 0; entry < rows.length; entry++) {
    next[entry] = first[rows[entry]];
    first[rows[entry]] = entry;
  }
  return { first, next };
}
