// A chain given as numbers becomes the text of explicit files, so that it takes the same road as any other model.
import { InputError, type Source } from "@sojourn/models";

/** All rows in full, or the entries that are not 0. States count from 0, and the diagonal may be left at 0. */
export type RateMatrix =
  | readonly ArrayLike<number>[]
  | { readonly size: number; readonly entries: Iterable<readonly [from: number, to: number, rate: number]> };

export interface MatrixOptions {
  /** State 0 by default. */
  readonly initial?: number;
  /** The states of each label. */
  readonly labels?: Readonly<Record<string, Iterable<number>>>;
  /** For each reward structure, what each state earns per time unit. */
  readonly rewards?: Readonly<Record<string, ArrayLike<number>>>;
}

function entriesOf(matrix: RateMatrix): { size: number; entries: (readonly number[])[] } {
  if ("size" in matrix) return { size: matrix.size, entries: [...matrix.entries] };
  const size = matrix.length;
  const entries = matrix.flatMap((row, from) => {
    if (row.length !== size)
      throw new InputError(`the matrix has ${size} rows, but row ${from} has ${row.length} entries`);
    return Array.from(row, (rate, to) => [from, to, rate]).filter(([, , rate]) => rate !== 0);
  });
  return { size, entries };
}

function quoted(name: string): string {
  if (/^[^"\r\n]+$/.test(name)) return `"${name}"`;
  throw new InputError(`${JSON.stringify(name)} cannot be the name of a label or a reward structure`);
}

export function filesOf(matrix: RateMatrix, { initial = 0, labels = {}, rewards = {} }: MatrixOptions): Source[] {
  const file = (name: string, heading: string, lines: readonly (readonly number[])[]): Source => {
    return { name, text: `${heading}\n${lines.map((line) => `${line.join(" ")}\n`).join("")}` };
  };
  const { size, entries } = entriesOf(matrix);
  const sets = [["init", [initial]] as const, ...Object.entries(labels)];
  const names = sets.map(([name], number) => `${number}=${quoted(name)}`);
  const members = sets.flatMap(([, states], number) => Array.from(states, (state) => [state, number]));
  return [
    file("matrix.tra", `${size} ${entries.length}`, entries),
    file("matrix.lab", names.join(" "), members),
    ...Object.entries(rewards).map(([name, values], index) => {
      if (values.length !== size) throw new InputError(`the reward "${name}" needs a value for each of ${size} states`);
      const lines = Array.from(values, (value, state) => [state, value]);
      return file(`matrix${index + 1}.srew`, `# Reward structure ${quoted(name)}\n${size} ${size}`, lines);
    }),
  ];
}
