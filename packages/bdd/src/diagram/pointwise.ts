// Operations whose result at an assignment depends only on the operands at that assignment.
import { type Cache, MISS, Operation, tag } from "./cache.js";
import { type Diagram, type NodeTable, ONE, TERMINAL_LEVEL, ZERO } from "./node-table.js";

export type Combine = (a: number, b: number) => number;

// The built-in operators. Those up to MAX commute.
export const AND = 0;
export const OR = 1;
export const PLUS = 2;
export const TIMES = 3;
export const MIN = 4;
export const MAX = 5;
export const WITHOUT = 6;
const FIRST_CUSTOM = 7;

export class Pointwise {
  constructor(
    private readonly table: NodeTable,
    private readonly cache: Cache,
  ) {}

  custom(combine: Combine, f: Diagram, g: Diagram): Diagram {
    return this.apply(FIRST_CUSTOM + this.cache.name(combine), f, g, combine);
  }

  /** One recursion serves all operators, so that it is compiled early and once. */
  apply(operator: number, f: Diagram, g: Diagram, combine?: Combine): Diagram {
    if (operator <= MAX && f > g) {
      const smaller = g;
      g = f;
      f = smaller;
    }
    if (f <= ONE || g === ZERO || g === ONE || f === g) {
      const known = shortcut(operator, f, g);
      if (known !== MISS) return known;
    }
    const { table, cache } = this;
    const level = Math.min(table.level(f), table.level(g));
    if (level === TERMINAL_LEVEL) return this.terminal(operator, f, g, combine);
    const key = tag(Operation.apply, operator);
    const cached = cache.get(key, f, g);
    if (cached !== MISS) return cached;
    const low = this.apply(operator, table.lowAt(f, level), table.lowAt(g, level), combine);
    const high = this.apply(operator, table.highAt(f, level), table.highAt(g, level), combine);
    return cache.set(key, f, g, table.node(level, low, high));
  }

  ite(f: Diagram, g: Diagram, h: Diagram): Diagram {
    if (f === ZERO || g === h) return h;
    const { table, cache } = this;
    if (table.level(f) === TERMINAL_LEVEL) return g;
    const key = tag(Operation.ite, h);
    const cached = cache.get(key, f, g);
    if (cached !== MISS) return cached;
    const level = Math.min(table.level(f), table.level(g), table.level(h));
    const low = this.ite(table.lowAt(f, level), table.lowAt(g, level), table.lowAt(h, level));
    const high = this.ite(table.highAt(f, level), table.highAt(g, level), table.highAt(h, level));
    return cache.set(key, f, g, table.node(level, low, high));
  }

  private terminal(operator: number, f: Diagram, g: Diagram, combine?: Combine): Diagram {
    const { table } = this;
    const a = table.value(f);
    const b = table.value(g);
    if (combine) return table.constant(combine(a, b));
    if (operator === WITHOUT) return ZERO;
    if (operator === PLUS) return table.constant(a + b);
    if (operator === TIMES) return table.constant(a * b);
    return table.constant(operator === AND || operator === MIN ? Math.min(a, b) : Math.max(a, b));
  }
}

/** The result, if it is plain without recursion. For an operator that commutes, `f <= g`. */
function shortcut(operator: number, f: Diagram, g: Diagram): Diagram {
  switch (operator) {
    case AND:
      return f === ZERO ? ZERO : g;
    case OR:
      return f === ONE ? ONE : g;
    case PLUS:
      return f === ZERO ? g : MISS;
    case TIMES:
      return f === ZERO ? ZERO : f === ONE ? g : MISS;
    case MIN:
    case MAX:
      return f === g ? f : MISS;
    case WITHOUT:
      return g === ZERO ? f : f === ZERO || g === ONE || f === g ? ZERO : MISS;
    default:
      return MISS;
  }
}
