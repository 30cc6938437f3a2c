// Finds the commands that a page or an example shows, with the output that it shows for them.

interface Step {
  /** A file to write, from a fenced block that says `file=NAME`. */
  readonly file?: string;
  /** A command to run, from a line that starts with `$ `. */
  readonly command?: string;
  /** The file's content or the command's output. */
  readonly text: string;
  /** The lines of the page that hold the text. */
  readonly from: number;
  readonly to: number;
}

/** A command goes on after a line that ends with a backslash. Its output runs to the next command. */
function commandsIn(lines: readonly string[], from: number, to: number): Step[] {
  const steps: Step[] = [];
  for (let start = from; start < to; start++) {
    if (!lines[start].startsWith("$ ")) continue;
    let first = start + 1;
    while (lines[first - 1].endsWith("\\")) first++;
    let end = first;
    while (end < to && !lines[end].startsWith("$ ")) end++;
    while (end > first && lines[end - 1] === "") end--;
    const command = lines.slice(start, first).join("\n").slice(2);
    steps.push({ command, text: lines.slice(first, end).join("\n"), from: first, to: end });
  }
  return steps;
}

/** Only `console` blocks are run. A command that cannot be run in a test goes into an `sh` block. */
export function stepsOfPage(lines: readonly string[]): Step[] {
  const fences = lines.flatMap((line, index) => (line.startsWith("```") ? [index] : []));
  return fences.flatMap((open, position) => {
    if (position % 2 === 1) return [];
    const [from, to] = [open + 1, fences[position + 1]];
    const file = /\bfile=(\S+)/.exec(lines[open])?.[1];
    if (file) return [{ file, text: lines.slice(from, to).join("\n"), from, to }];
    return lines[open] === "```console" ? commandsIn(lines, from, to) : [];
  });
}

/** An example ends with its commands and their output, as comments. */
export function stepsOfExample(lines: readonly string[]): Step[] {
  return commandsIn(
    lines.map((line) => line.replace(/^\/\/ ?/, "")),
    0,
    lines.length,
  );
}

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;

/** Times and the sizes of errors change with the machine and with tuning, so any will do. */
function wordsOf(text: string): string[][] {
  const masked = text.replace(/([≤≈]) \d\S*/g, "$1").replace(/\b\d+(\.\d+)? s\b/g, "TIME");
  return masked
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/[\s,[\]]+/));
}

/** What the last digit of a number is worth. Whole numbers are taken to be exact. */
function unitOf(word: string): number {
  const [, decimals = ".", exponent = "e0"] = NUMBER.exec(word) ?? [];
  return /[.e]/.test(word) ? 10 ** (Number(exponent.slice(1)) - decimals.length + 1) : 0;
}

/**
 * Two values agree if each could be the other within its last digit. Twelve digits are as good as all, and
 * a value as short as 0.5 is short because it is round.
 */
function agree(shown: string, actual: string): boolean {
  if (!NUMBER.test(shown) || !NUMBER.test(actual)) return shown === actual;
  const size = Math.abs(Number(shown));
  const slack = Math.min(1.5 * (unitOf(shown) + unitOf(actual)) + 1e-12 * size, 1e-4 * size);
  return Math.abs(Number(shown) - Number(actual)) <= slack;
}

/** Whether a page shows what a command printed. A line of `...` stands for all the rest. */
export function shows(shown: string, actual: string): boolean {
  const [wanted, got] = [wordsOf(shown), wordsOf(actual)];
  if (wanted.at(-1)?.join() === "...") got.length = Math.min(got.length, --wanted.length);
  const same = (line: string[], index: number) =>
    line.length === got[index].length && line.every((word, position) => agree(word, got[index][position]));
  return wanted.length === got.length && wanted.every(same);
}
