import { TripleTable } from "./triple-table.js";

/** Finds equal items, each a list of arrays, by their content. */
export class Distinct<Item extends readonly (Uint16Array | Float64Array)[]> {
  readonly items: Item[] = [];
  private readonly byHash = new TripleTable();

  /** The position in `items` of an equal item. If there is none, `keep(item)` is added. */
  positionOf(item: Item, keep: (item: Item) => Item = (same) => same): number {
    const hash = item.reduce(mixIn, 0);
    // The third key tells apart the items whose hashes collide.
    for (let attempt = 0; ; attempt++) {
      const position = this.byHash.get(hash, item[0].length, attempt);
      if (position === undefined)
        return this.byHash.set(hash, item[0].length, attempt, this.items.push(keep(item)) - 1);
      if (this.items[position].every((array, index) => equal(array, item[index]))) return position;
    }
  }
}

function mixIn(seed: number, array: Uint16Array | Float64Array): number {
  const words = array instanceof Uint16Array ? array : new Int32Array(array.buffer, array.byteOffset, 2 * array.length);
  let hash = seed;
  for (let word = 0; word < words.length; word++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[word], 0x9e3779b1);
  return hash;
}

function equal(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
