// Tarjan, "Depth-first search and linear graph algorithms", with the recursion unrolled.

/** The pattern of a matrix in compressed rows: row i has the entries from `starts[i]` up to `starts[i + 1]`. */
interface Pattern {
  readonly starts: Uint32Array;
  readonly columns: Uint32Array;
}

/** The strongly connected components, each after all those that it leads to. */
export interface Components {
  /** The states, component by component. */
  readonly order: Uint32Array;
  /** For each component, the position in `order` after its last state. */
  readonly ends: Uint32Array;
}

/** As a state's number in the search: it belongs to a finished component, and lowers nobody's link. */
const FINISHED = 2 ** 31 - 1;
const STATES_PER_REPORT = 2 ** 18;

export function componentsOf({ starts, columns }: Pattern, onProgress?: (fraction: number) => void): Components {
  const size = starts.length - 1;
  // Finished states fill `order` from the front, and those that wait for their component are a stack at its back.
  const [order, ends, numbers] = [0, 1, 2].map(() => new Uint32Array(size));
  // For each state on the search's path, itself, its next entry, and the least number that it is known to reach.
  const [path, cursors, links] = [0, 1, 2].map(() => new Int32Array(size));
  let [visited, finished, waiting, count] = [0, 0, size, 0];
  const isForward = leadsForward(starts, columns);
  for (let turn = 0; turn < size; turn++) {
    const root = isForward ? size - 1 - turn : turn;
    if (numbers[root] !== 0) continue;
    for (let depth = -1, entered = root; entered >= 0 || depth >= 0; ) {
      if (entered >= 0) {
        path[++depth] = order[--waiting] = entered;
        cursors[depth] = starts[entered];
        links[depth] = numbers[entered] = ++visited;
        if (visited % STATES_PER_REPORT === 0) onProgress?.(visited / size);
      }
      const state = path[depth];
      const stop = starts[state + 1];
      let entry = cursors[depth];
      let link = links[depth];
      for (; entry < stop && numbers[columns[entry]] !== 0; entry++) link = Math.min(link, numbers[columns[entry]]);
      entered = entry < stop ? columns[entry] : -1;
      if (entered >= 0) {
        cursors[depth] = entry + 1;
        links[depth] = link;
      } else if (link < numbers[state]) {
        depth--;
        links[depth] = Math.min(links[depth], link);
      } else {
        depth--;
        for (let member = -1; member !== state; numbers[member] = FINISHED)
          member = order[finished++] = order[waiting++];
        ends[count++] = finished;
      }
    }
  }
  return { order, ends: ends.subarray(0, count) };
}

/** Searches stay short, and memory is read in order, if they begin at the end that most transitions lead to. */
function leadsForward(starts: Uint32Array, columns: Uint32Array): boolean {
  let balance = 0;
  for (let state = 0; state + 1 < starts.length; state++) {
    if (starts[state] < starts[state + 1]) balance += Math.sign(columns[starts[state]] - state);
  }
  return balance > 0;
}
