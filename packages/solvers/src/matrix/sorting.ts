/** 0, 1, 2 and so on. */
export function upTo(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

/** A stable counting sort by `keys[item]`, which lie in a small range. */
export function sortedBy(items: Int32Array, keys: Int32Array): Int32Array {
  let least = 0;
  let most = 0;
  for (let at = 0; at < items.length; at++) {
    least = Math.min(least, keys[items[at]]);
    most = Math.max(most, keys[items[at]]);
  }
  const starts = new Int32Array(most - least + 2);
  for (let at = 0; at < items.length; at++) starts[keys[items[at]] - least + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  const sorted = new Int32Array(items.length);
  for (let at = 0; at < items.length; at++) sorted[starts[keys[items[at]] - least]++] = items[at];
  return sorted;
}

/** The places of items that are stored group by group: count the items first, then ask for each one's place. */
export class Buckets {
  /** Group g has the places from `starts[g]` up to `starts[g + 1]`. */
  readonly starts: Int32Array;
  private readonly next: Int32Array;

  constructor(groups: number, forEachItem: (count: (group: number) => void) => void) {
    const starts = new Int32Array(groups + 1);
    forEachItem((group) => void starts[group + 1]++);
    for (let group = 0; group < groups; group++) starts[group + 1] += starts[group];
    this.starts = starts;
    this.next = starts.slice();
  }

  place(group: number): number {
    return this.next[group]++;
  }
}

/** The positions in `groupOf`, listed group by group and ascending within each. */
export function groupedBy(groupOf: ArrayLike<number>, groups: number): { starts: Int32Array; members: Int32Array } {
  const buckets = new Buckets(groups, (count) => {
    for (let item = 0; item < groupOf.length; item++) count(groupOf[item]);
  });
  const members = new Int32Array(groupOf.length);
  for (let item = 0; item < groupOf.length; item++) members[buckets.place(groupOf[item])] = item;
  return { starts: buckets.starts, members };
}
