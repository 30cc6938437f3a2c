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
