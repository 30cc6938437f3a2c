import { Abstraction } from "./abstraction.js";
import { Blocks, type Direction } from "./blocks.js";
import { Cache } from "./cache.js";
import { count, type Entry, entries, graphviz } from "./inspection.js";
import { partnerLevel, sourceLevel, sourceLevels, targetLevel, targetLevels } from "./levels.js";
import { type Diagram, NodeTable, ONE, TERMINAL_LEVEL, ZERO } from "./node-table.js";
import { merge, type Partition } from "./partition.js";
import { AND, type Combine, MAX, MIN, OR, PLUS, Pointwise, TIMES, WITHOUT } from "./pointwise.js";
import { Saturation } from "./saturation.js";

export interface ManagerOptions {
  /** In bytes. An operation that would need more throws an `OutOfReachError`. By default, about 2 GiB. */
  readonly maxMemory?: number;
  /** Called during long operations with the steps done since the last call. Throwing from it abandons the operation. */
  readonly onWork?: (steps: number) => void;
}

const ascending = (levels: Iterable<number>): number[] => [...new Set(levels)].sort((a, b) => a - b);

/**
 * Makes and combines decision diagrams: functions from bits to numbers. Each bit has a level, and level 0 is tested
 * first. A set is a diagram with the values 0 and 1. Diagrams stay valid until `collect` is called.
 */
export class Manager {
  private readonly table: NodeTable;
  private readonly cache: Cache;
  private readonly pointwise: Pointwise;
  private readonly abstraction: Abstraction;
  /** How often each root has been kept. */
  private readonly roots = new Map<Diagram, number>();

  constructor({ maxMemory = Number.POSITIVE_INFINITY, onWork }: ManagerOptions = {}) {
    this.table = new NodeTable(maxMemory, onWork);
    this.cache = new Cache(this.table);
    this.pointwise = new Pointwise(this.table, this.cache);
    this.abstraction = new Abstraction(this.table, this.cache, this.pointwise);
  }

  // Nodes

  constant(value: number): Diagram {
    return this.table.constant(value);
  }

  /** The set in which the bit at `level` is 1. */
  variable(level: number): Diagram {
    return this.node(level, ZERO, ONE);
  }

  /** `low` where the bit at `level` is 0 and `high` where it is 1. Both must test only larger levels. */
  node(level: number, low: Diagram, high: Diagram): Diagram {
    if (!(level >>> 0 === level && level < this.level(low) && level < this.level(high))) {
      throw new RangeError(`level ${level} is not a whole number from 0 that is smaller than its children's levels`);
    }
    return this.table.node(level, low, high);
  }

  isTerminal(d: Diagram): boolean {
    return this.table.level(this.known(d)) === TERMINAL_LEVEL;
  }

  /** The number in a terminal. */
  value(d: Diagram): number {
    return this.table.value(this.known(d));
  }

  /** The first level that `d` tests; for a terminal, a level larger than any other. */
  level(d: Diagram): number {
    return this.table.level(this.known(d));
  }

  low(d: Diagram): Diagram {
    return this.table.low(this.known(d));
  }

  high(d: Diagram): Diagram {
    return this.table.high(this.known(d));
  }

  /** The child of `d` for this bit, or `d` itself if it does not test `level` first. */
  cofactor(d: Diagram, level: number, bit: number): Diagram {
    return bit ? this.table.highAt(this.known(d), level) : this.table.lowAt(this.known(d), level);
  }

  // Sets

  and(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(AND, this.known(f), this.known(g));
  }

  or(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(OR, this.known(f), this.known(g));
  }

  not(f: Diagram): Diagram {
    return this.without(ONE, f);
  }

  xor(f: Diagram, g: Diagram): Diagram {
    return this.ite(f, this.not(g), g);
  }

  /** `f` where `g` is 0, and 0 elsewhere; for sets, their difference. */
  without(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(WITHOUT, this.known(f), this.known(g));
  }

  /** `g` where `f` is not 0, and `h` elsewhere. */
  ite(f: Diagram, g: Diagram, h: Diagram): Diagram {
    return this.pointwise.ite(this.known(f), this.known(g), this.known(h));
  }

  // Numbers

  plus(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(PLUS, this.known(f), this.known(g));
  }

  /** Zero times anything is zero, even times infinity or NaN, so that a set can serve as a mask. */
  times(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(TIMES, this.known(f), this.known(g));
  }

  min(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(MIN, this.known(f), this.known(g));
  }

  max(f: Diagram, g: Diagram): Diagram {
    return this.pointwise.apply(MAX, this.known(f), this.known(g));
  }

  /** Combines the values of `f` and `g` with a pure function. Passing the same function again reuses results. */
  apply(combine: Combine, f: Diagram, g: Diagram): Diagram {
    return this.pointwise.custom(combine, this.known(f), this.known(g));
  }

  map(f: Diagram, transform: (value: number) => number): Diagram {
    return this.pointwise.custom(transform, this.known(f), ZERO);
  }

  /** The set in which the value of `f` passes the test. */
  where(f: Diagram, test: (value: number) => boolean): Diagram {
    return this.map(f, (value) => Number(test(value)));
  }

  /** The set in which `f` is not 0. */
  nonZero(f: Diagram): Diagram {
    return this.ite(f, ONE, ZERO);
  }

  // Removing and moving levels

  exists(f: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.abstract(OR, this.known(f), this.cube(levels));
  }

  forAll(f: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.abstract(AND, this.known(f), this.cube(levels));
  }

  sumOver(f: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.abstract(PLUS, this.known(f), this.cube(levels));
  }

  minOver(f: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.abstract(MIN, this.known(f), this.cube(levels));
  }

  maxOver(f: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.abstract(MAX, this.known(f), this.cube(levels));
  }

  /** The relational product, `exists(and(f, g), levels)`, in one pass. */
  andExists(f: Diagram, g: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.product(OR, this.known(f), this.known(g), this.cube(levels));
  }

  /** The matrix product, `sumOver(times(f, g), levels)`, in one pass. */
  multiply(f: Diagram, g: Diagram, levels: Iterable<number>): Diagram {
    return this.abstraction.product(PLUS, this.known(f), this.known(g), this.cube(levels));
  }

  /** `f` with the bit at `level` fixed. */
  restrict(f: Diagram, level: number, bit: number): Diagram {
    return this.abstraction.restrict(this.known(f), level, bit);
  }

  /** `f` with each level replaced by `move(level)`. It is quickest when the levels keep their order. */
  rename(f: Diagram, move: (level: number) => number): Diagram {
    return this.abstraction.rename(this.known(f), move);
  }

  // Matrices over states of `bits` bits: bit b is level 2b in the source (row) and 2b + 1 in the target (column)

  /** Exchanges source and target levels: transposes a matrix, or moves a set or a vector to the other side. */
  transpose(f: Diagram): Diagram {
    return this.rename(f, partnerLevel);
  }

  identity(bits: number): Diagram {
    return this.identities(bits)[0];
  }

  /** For each b up to `bits`, the relation that keeps the bits from b on. */
  identities(bits: number): Diagram[] {
    const from = new Array<Diagram>(bits + 1).fill(ONE);
    for (let bit = bits - 1; bit >= 0; bit--) {
      const [target, rest] = [targetLevel(bit), from[bit + 1]];
      from[bit] = this.node(sourceLevel(bit), this.node(target, rest, ZERO), this.node(target, ZERO, rest));
    }
    return from;
  }

  rowSums(matrix: Diagram, bits: number): Diagram {
    return this.sumOver(matrix, targetLevels(bits));
  }

  /** The number of states at which a function of the source levels is not 0. */
  countStates(f: Diagram, bits: number): bigint {
    return this.count(f, sourceLevels(bits));
  }

  /** The states that lead in any number of steps from `states` along a relation, or to them if it is `backward`. */
  reach(states: Diagram, relation: Diagram | Partition, bits: number, direction: Direction = "forward"): Diagram {
    const parts = (typeof relation === "number" ? [relation] : relation).map((part) => this.known(part));
    const { table, pointwise } = this;
    const blocks = new Blocks(table, pointwise, parts, this.identities(bits), direction);
    return new Saturation(table, new Cache(table), pointwise, blocks, bits).close(this.known(states));
  }

  /** The rows of a partitioned matrix that belong to the states in `rows`, as one diagram. */
  merge(parts: Partition, rows: Diagram): Diagram {
    return merge(
      this.table,
      this.cache,
      this.pointwise,
      parts.map((part) => this.known(part)),
      this.known(rows),
    );
  }

  // Reading

  /** The number of assignments to `levels` at which `f` is not 0. They must include all the levels that `f` tests. */
  count(f: Diagram, levels: Iterable<number>): bigint {
    return count(this.table, this.known(f), ascending(levels));
  }

  /** Those assignments, lazily and in lexicographic order, with their bits by ascending level. */
  entries(f: Diagram, levels: Iterable<number>): Iterable<Entry> {
    return entries(this.table, this.known(f), ascending(levels));
  }

  /** The value of `f` at one assignment. */
  evaluate(f: Diagram, bitAt: (level: number) => number): number {
    while (!this.isTerminal(f)) f = bitAt(this.level(f)) ? this.high(f) : this.low(f);
    return this.value(f);
  }

  /** The distinct values of `f`, ascending, with NaN last. */
  values(f: Diagram): number[] {
    const terminals = this.table.descendants([this.known(f)]).filter((d) => this.isTerminal(d));
    return [...Float64Array.from(terminals, (d) => this.value(d)).sort()];
  }

  /** The levels that `f` tests, ascending. */
  support(f: Diagram): number[] {
    return ascending(this.table.descendants([this.known(f)]).map((d) => this.level(d))).slice(0, -1);
  }

  /** The number of nodes in `f`, terminals included. */
  size(f: Diagram): number {
    return this.table.descendants([this.known(f)]).length;
  }

  /** The lines of a Graphviz drawing. */
  graphviz(f: Diagram, nameOf: (level: number) => string = String): Iterable<string> {
    return graphviz(this.table, this.known(f), nameOf);
  }

  // Memory

  /** The nodes that exist now, collectable or not, and about the bytes set aside for them. */
  get usage(): { readonly nodes: number; readonly bytes: number } {
    return { nodes: this.table.size, bytes: this.table.bytes };
  }

  /** Makes `d` survive collections until it has been released as often as it was kept. Returns `d`. */
  keep(d: Diagram): Diagram {
    this.roots.set(this.known(d), (this.roots.get(d) ?? 0) + 1);
    return d;
  }

  release(d: Diagram): void {
    const times = this.roots.get(d);
    if (times === undefined) throw new RangeError("the diagram is not being kept");
    if (times > 1) this.roots.set(d, times - 1);
    else this.roots.delete(d);
  }

  /** Frees all diagrams but the kept ones and those in `spare`. Nothing else ever frees one. */
  collect(spare: Iterable<Diagram> = []): void {
    this.table.sweep([...this.roots.keys(), ...Array.from(spare, (d) => this.known(d))]);
    this.cache.clear();
  }

  /** A diagram is a plain number, so nothing else would notice a value in its place, as in `times(f, 0.5)`. */
  private known(d: Diagram): Diagram {
    if (this.table.has(d)) return d;
    throw new RangeError(
      `${d} is no diagram of this manager, or has been collected; constant(value) makes one of a value`,
    );
  }

  private cube(levels: Iterable<number>): Diagram {
    return ascending(levels).reduceRight((below, level) => this.node(level, ZERO, below), ONE);
  }
}
