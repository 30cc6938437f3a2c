/** The positions of a sparse matrix in compressed rows. The column after the last state stands for absorption. */
export interface Pattern {
  readonly starts: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
}

/** For each state a list of states, in one pool. A full list moves to the end of the pool, with twice the room. */
class AdjacencyLists {
  /** The members that are not eliminated. The others stay in a list until it is next pruned. */
  readonly degrees: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  pool: Int32Array;
  private readonly limits: Int32Array;
  private used = 0;

  /** `ranks` is negative for the states that are not eliminated. */
  constructor(
    capacities: Int32Array,
    private readonly ranks: Int32Array,
  ) {
    this.degrees = new Int32Array(capacities.length);
    this.starts = new Int32Array(capacities.length);
    this.limits = new Int32Array(capacities.length);
    for (let state = 0; state < capacities.length; state++) {
      this.starts[state] = this.used;
      this.used += capacities[state];
      this.limits[state] = this.used;
    }
    this.ends = this.starts.slice();
    this.pool = new Int32Array(this.used);
  }

  add(state: number, member: number): void {
    if (this.ends[state] === this.limits[state]) this.makeRoom(state);
    this.pool[this.ends[state]++] = member;
    this.degrees[state]++;
  }

  /** Drops the eliminated members of a list, and gives its end. */
  prune(state: number): number {
    const { pool, ranks } = this;
    const [start, end] = [this.starts[state], this.ends[state]];
    if (end - start === this.degrees[state]) return end;
    let kept = start;
    for (let at = start; at < end; at++) if (ranks[pool[at]] < 0) pool[kept++] = pool[at];
    this.ends[state] = kept;
    return kept;
  }

  private makeRoom(state: number): void {
    const { starts, ends, limits } = this;
    const room = 2 * this.degrees[state] + 1;
    this.prune(state);
    if (room <= limits[state] - starts[state]) return;
    if (this.used + room > this.pool.length) {
      const larger = new Int32Array(2 * (this.used + room));
      larger.set(this.pool);
      this.pool = larger;
    }
    const { pool, used } = this;
    for (let at = 0; at < this.degrees[state]; at++) pool[used + at] = pool[starts[state] + at];
    starts[state] = used;
    ends[state] = used + this.degrees[state];
    limits[state] = this.used = used + room;
  }
}

/**
 * Who leads to whom among the states that are left. Eliminating a state links each of its sources to each of its targets.
 * Its own lists then stay as they are: they are its column of L and its row of U.
 */
export class EliminationGraph {
  readonly targets: AdjacencyLists;
  readonly sources: AdjacencyLists;
  /** By state, its place in the order of elimination; -1 while it is left. */
  readonly ranks: Int32Array;
  eliminated = 0;
  /** The links that ever existed, those that went with their states, and the steps of the search for new ones. */
  links = 0;
  removedLinks = 0;
  steps = 0;
  /** By state, the last source among whose targets it was seen. */
  private readonly seenFrom: Int32Array;

  constructor({ starts, columns }: Pattern) {
    const size = starts.length - 1;
    this.ranks = new Int32Array(size).fill(-1);
    this.seenFrom = new Int32Array(size).fill(-1);
    const [outDegrees, inDegrees] = [new Int32Array(size), new Int32Array(size)];
    for (let state = 0; state < size; state++) outDegrees[state] = starts[state + 1] - starts[state];
    for (let at = 0; at < starts[size]; at++) if (columns[at] < size) inDegrees[columns[at]]++;
    this.targets = new AdjacencyLists(outDegrees, this.ranks);
    this.sources = new AdjacencyLists(inDegrees, this.ranks);
    for (let source = 0; source < size; source++) {
      for (let at = starts[source]; at < starts[source + 1]; at++) {
        if (columns[at] < size) this.link(source, columns[at]);
      }
    }
  }

  /** The memory of its lists. */
  get bytes(): number {
    return this.targets.pool.byteLength + this.sources.pool.byteLength;
  }

  /** The entries that eliminating a state updates: its Markowitz count. */
  cost(state: number): number {
    return this.sources.degrees[state] * this.targets.degrees[state];
  }

  /** Eliminates a state, and with it the neighbours that are then free of fill-in (mass elimination). */
  eliminate(pivot: number): void {
    const { sources, targets, seenFrom } = this;
    this.remove(pivot);
    const [firstSource, endSource] = [sources.starts[pivot], sources.ends[pivot]];
    const [firstTarget, endTarget] = [targets.starts[pivot], targets.ends[pivot]];
    if (firstTarget === endTarget) return;
    for (let at = firstSource; at < endSource; at++) {
      const source = sources.pool[at];
      const end = targets.prune(source);
      const { pool } = targets;
      for (let own = targets.starts[source]; own < end; own++) seenFrom[pool[own]] = source;
      for (let onward = firstTarget; onward < endTarget; onward++) this.link(source, pool[onward]);
      this.steps += targets.degrees[source];
    }
    // A state that is both a source and a target has inherited all the others. If it has no more, it adds no link.
    for (let at = firstTarget; at < endTarget; at++) seenFrom[targets.pool[at]] = pivot;
    for (let at = firstSource, gone = 1; at < endSource; at++) {
      const state = sources.pool[at];
      if (seenFrom[state] !== pivot || targets.degrees[state] !== endTarget - firstTarget - gone) continue;
      if (sources.degrees[state] !== endSource - firstSource - gone) continue;
      this.remove(state);
      gone++;
    }
  }

  private link(source: number, target: number): void {
    if (this.seenFrom[target] === source || target === source) return;
    this.seenFrom[target] = source;
    this.targets.add(source, target);
    this.sources.add(target, source);
    this.links++;
  }

  private remove(state: number): void {
    const { sources, targets } = this;
    for (let at = sources.starts[state], end = sources.prune(state); at < end; at++)
      targets.degrees[sources.pool[at]]--;
    for (let at = targets.starts[state], end = targets.prune(state); at < end; at++)
      sources.degrees[targets.pool[at]]--;
    this.removedLinks += sources.degrees[state] + targets.degrees[state];
    this.ranks[state] = this.eliminated++;
  }
}
