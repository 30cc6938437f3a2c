// Operations that remove or move levels. A set of levels is passed as a cube: the conjunction of their bits.
import { type Cache, MISS, Operation, tag } from "./cache.js";
import { type Diagram, type NodeTable, ONE, TERMINAL_LEVEL, ZERO } from "./node-table.js";
import { AND, OR, PLUS, type Pointwise, TIMES } from "./pointwise.js";

export class Abstraction {
  constructor(
    private readonly table: NodeTable,
    private readonly cache: Cache,
    private readonly pointwise: Pointwise,
  ) {}

  /** Combines the values of `f` over all assignments to the cube's levels. */
  abstract(operator: number, f: Diagram, cube: Diagram): Diagram {
    const { table, cache } = this;
    if (f === ZERO) return f;
    if (operator !== PLUS) {
      if (table.level(f) === TERMINAL_LEVEL) return f;
      while (table.level(cube) < table.level(f)) cube = table.high(cube);
    }
    if (cube === ONE) return f;
    const key = tag(Operation.abstract, operator);
    const cached = cache.get(key, f, cube);
    if (cached !== MISS) return cached;
    const level = Math.min(table.level(f), table.level(cube));
    const rest = table.highAt(cube, level);
    const low = this.abstract(operator, table.lowAt(f, level), rest);
    const high = this.abstract(operator, table.highAt(f, level), rest);
    const result = rest === cube ? table.node(level, low, high) : this.pointwise.apply(operator, low, high);
    return cache.set(key, f, cube, result);
  }

  /** Abstracts the product of `f` and `g` without building it. `sum` is OR, for sets, or PLUS. */
  product(sum: number, f: Diagram, g: Diagram, cube: Diagram): Diagram {
    const { table, cache } = this;
    if (f === ZERO || g === ZERO) return ZERO;
    if (cube === ONE) return this.pointwise.apply(sum === OR ? AND : TIMES, f, g);
    if (f === ONE || g === ONE) return this.abstract(sum, f === ONE ? g : f, cube);
    const key = tag(Operation.product, cube);
    const signedF = sum === OR ? f : -f;
    const cached = cache.get(key, signedF, g);
    if (cached !== MISS) return cached;
    const level = Math.min(table.level(f), table.level(g), table.level(cube));
    const rest = table.highAt(cube, level);
    const low = this.product(sum, table.lowAt(f, level), table.lowAt(g, level), rest);
    const high = this.product(sum, table.highAt(f, level), table.highAt(g, level), rest);
    const result = rest === cube ? table.node(level, low, high) : this.pointwise.apply(sum, low, high);
    return cache.set(key, signedF, g, result);
  }

  restrict(f: Diagram, level: number, bit: number): Diagram {
    const { table, cache } = this;
    if (table.level(f) >= level) return bit ? table.highAt(f, level) : table.lowAt(f, level);
    const key = tag(Operation.restrict, bit ? 1 : 0);
    const cached = cache.get(key, f, level);
    if (cached !== MISS) return cached;
    const low = this.restrict(table.low(f), level, bit);
    const high = this.restrict(table.high(f), level, bit);
    return cache.set(key, f, level, table.node(table.level(f), low, high));
  }

  /** `f` with each level replaced by its image under `move`, which need not keep their order. */
  rename(f: Diagram, move: (level: number) => number, name = this.cache.name(move)): Diagram {
    const { table, cache } = this;
    if (table.level(f) === TERMINAL_LEVEL) return f;
    const cached = cache.get(Operation.rename, f, name);
    if (cached !== MISS) return cached;
    const low = this.rename(table.low(f), move, name);
    const high = this.rename(table.high(f), move, name);
    const level = move(table.level(f));
    const inOrder = level < table.level(low) && level < table.level(high);
    const result = inOrder ? table.node(level, low, high) : this.pointwise.ite(table.node(level, ZERO, ONE), high, low);
    return cache.set(Operation.rename, f, name, result);
  }
}
