// Reading a diagram: counting, listing and drawing. None of it recurses or makes nodes.
import { type Diagram, type NodeTable, TERMINAL_LEVEL, ZERO } from "./node-table.js";

/** The number of assignments to the ascending `levels` at which `f` is not 0. */
export function count(table: NodeTable, f: Diagram, levels: readonly number[]): bigint {
  const ranks = new Map(levels.map((level, rank) => [level, rank])).set(TERMINAL_LEVEL, levels.length);
  const rank = (d: Diagram): number => ranks.get(table.level(d)) ?? unlisted(table.level(d));
  const counts = new Map<Diagram, bigint>();
  /** The count of `d` over the levels from rank `first` on. */
  const from = (first: number, d: Diagram): bigint => {
    const [own, skipped] = [counts.get(d) ?? 0n, rank(d) - first];
    return skipped === 0 ? own : own << BigInt(skipped);
  };
  for (const d of table.descendants([f])) {
    const [low, high, next] = [table.low(d), table.high(d), rank(d) + 1];
    if (table.level(d) === TERMINAL_LEVEL) counts.set(d, d === ZERO ? 0n : 1n);
    else if (low === ZERO || high === ZERO) counts.set(d, from(next, low + high));
    else counts.set(d, from(next, low) + from(next, high));
  }
  return from(0, f);
}

export interface Entry {
  /** One bit for each of the levels asked for. */
  readonly bits: readonly number[];
  readonly value: number;
}

/** The assignments to the ascending `levels` at which `f` is not 0, in lexicographic order. */
export function* entries(table: NodeTable, f: Diagram, levels: readonly number[]): Generator<Entry> {
  const path = [f];
  const bits: number[] = [];
  for (;;) {
    const depth = bits.length;
    const d = path[depth];
    if (d !== ZERO && depth < levels.length) {
      path[depth + 1] = table.lowAt(d, levels[depth]);
      bits.push(0);
      continue;
    }
    if (table.level(d) !== TERMINAL_LEVEL) unlisted(table.level(d));
    if (d !== ZERO) yield { bits: [...bits], value: table.value(d) };
    const turn = bits.lastIndexOf(0);
    if (turn < 0) return;
    bits.length = turn;
    bits.push(1);
    path[turn + 1] = table.highAt(path[turn], levels[turn]);
  }
}

function unlisted(level: number): never {
  throw new RangeError(`the diagram tests level ${level}, which is not among the given levels`);
}

/** The lines of a Graphviz drawing. The edge of a 0 bit is dashed, and edges to `ZERO` are left out. */
export function* graphviz(table: NodeTable, f: Diagram, nameOf: (level: number) => string): Generator<string> {
  const rows = new Map<number, string[]>();
  yield "digraph {";
  for (const d of table.descendants([f])) {
    if (d === ZERO && f !== ZERO) continue;
    const level = table.level(d);
    if (!rows.has(level)) rows.set(level, []);
    rows.get(level)?.push(`n${d}`);
    if (level === TERMINAL_LEVEL) {
      yield `  n${d} [shape=box, label="${table.value(d)}"];`;
      continue;
    }
    yield `  n${d} [label=${JSON.stringify(nameOf(level))}];`;
    if (table.low(d) !== ZERO) yield `  n${d} -> n${table.low(d)} [style=dashed];`;
    if (table.high(d) !== ZERO) yield `  n${d} -> n${table.high(d)};`;
  }
  for (const row of rows.values()) yield `  { rank=same; ${row.join("; ")} }`;
  yield "}";
}
