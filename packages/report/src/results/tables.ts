// Results as tables for people.
import { formatCount, formatDuration, formatError, formatValue } from "../words/numbers.js";
import { describeAt, type Entry, groupBy, type Report, seriesOf } from "./report.js";
import { sizeTable } from "./sizes.js";

export interface Table {
  readonly caption?: string;
  readonly headings?: readonly string[];
  /** They are made as they are read, and can be read again. A line without any value ends before the values' columns. */
  readonly lines: Iterable<{ readonly cells: readonly string[]; readonly failure?: string }>;
}

export const COLUMN_GAP = "  ";

/** A line with fewer or more cells than the first runs on in its last one. */
export function widthsOf(lines: Iterable<readonly string[]>): number[] {
  let widths: number[] | undefined;
  for (const cells of lines) {
    widths ??= cells.map(() => 0);
    const aligned = cells.length < widths.length ? cells.length - 1 : widths.length;
    for (let column = 0; column < aligned; column++) widths[column] = Math.max(widths[column], cells[column].length);
  }
  return widths ?? [];
}

const failed = (message: string) => `failed: ${message.split("\n")[0]}`;

/** What one kind of table puts down its side, across its top and into its cells. */
interface Layout {
  /** The headings of the columns that say what a line is about. */
  readonly side: readonly string[];
  sideOf(entry: Entry): string[];
  /** Entries with the same key share a group of columns. */
  groupOf(entry: Entry): string;
  headings(key: string, entries: readonly Entry[]): string[];
  /** What follows a value and its error. */
  extra(entry: Entry & { readonly seconds: number; readonly method: string }): string[];
}

function layoutOf(axes: readonly string[], report: Report): Layout {
  const at = (entry: Entry) => axes.map((axis) => String(entry.at.get(axis) ?? ""));
  const byMeasure = { side: [...axes, "measure"], sideOf: (entry: Entry) => [...at(entry), entry.measure] };
  if (report.compared) {
    return {
      ...byMeasure,
      groupOf: ({ asked = "" }) => asked,
      headings: (asked, entries) => [withMethods(asked, entries, asked), "error", "time"],
      extra: ({ seconds }) => [formatDuration(seconds)],
    };
  }
  if (axes.length === 0) {
    return { ...byMeasure, groupOf: () => "", headings: () => ["value", "error", "method"], extra: (e) => [e.method] };
  }
  return {
    side: axes,
    sideOf: at,
    groupOf: ({ measure }) => measure,
    headings: (measure, entries) => [withMethods(measure, entries), "error"],
    extra: () => [],
  };
}

function withMethods(title: string, entries: readonly Entry[], understood?: string): string {
  const used = new Set<string>();
  for (const entry of entries) if ("method" in entry) used.add(entry.method);
  // That a trivial point such as time 0 needed no solver is not worth the room.
  if (used.size > 1) used.delete("graph");
  const methods = [...used].join(", ");
  return methods === "" || methods === understood ? title : `${title} (${methods})`;
}

interface Line {
  readonly side: readonly string[];
  readonly entries: Entry[];
}

/** Lines by their side cells. The same question asked twice keeps two lines. */
function linesOf(entries: readonly Entry[], layout: Layout): Line[] {
  const lines: Line[] = [];
  const bySide = new Map<string, Line>();
  for (const entry of entries) {
    const side = layout.sideOf(entry);
    const isTaken = (line: Line) => line.entries.some((other) => layout.groupOf(other) === layout.groupOf(entry));
    let key = side.join("\n");
    let line = bySide.get(key);
    for (; line && isTaken(line); line = bySide.get(key)) key += "\n";
    if (line) line.entries.push(entry);
    else bySide.set(key, lines[lines.push({ side, entries: [entry] }) - 1]);
  }
  return lines;
}

/** The columns of one measure, or of one of the methods that are compared. */
interface ColumnGroup {
  readonly headings: readonly string[];
  /** One of each for every line. */
  readonly entries: readonly (Entry | undefined)[];
  readonly cells: readonly (readonly string[])[];
}

function columnGroup(
  key: string,
  members: readonly Entry[],
  lines: readonly Line[],
  layout: Layout,
  epsilon: number,
): ColumnGroup {
  const headings = layout.headings(key, members);
  const entries = lines.map((line) => line.entries.find((entry) => entry.wholeJob || layout.groupOf(entry) === key));
  const cells = entries.map((entry) =>
    entry && "value" in entry
      ? [formatValue(entry, epsilon), formatError(entry.error)].concat(layout.extra(entry))
      : headings.map((_, column) => (entry && column === 0 ? "failed" : "")),
  );
  return { headings, entries, cells };
}

/** A line tells the cause of its first failure. */
function tableOf(lines: readonly Line[], groups: readonly ColumnGroup[], layout: Layout): Table {
  function* cellsByLine() {
    for (const [at, { side }] of lines.entries()) {
      const cells = [...side];
      let hasValue = false;
      let failure: string | undefined;
      for (const group of groups) {
        const entry = group.entries[at];
        cells.push(...group.cells[at]);
        if (entry && "failure" in entry) failure ??= failed(entry.failure.message);
        else if (entry) hasValue = true;
      }
      yield { cells: hasValue ? cells : side, failure };
    }
  }
  const headings = layout.side.concat(...groups.map((group) => group.headings));
  return { headings, lines: { [Symbol.iterator]: cellsByLine } };
}

function splitToFit(entries: readonly Entry[], layout: Layout, { epsilon, compared }: Report, room: number): Table[] {
  const lines = linesOf(entries, layout);
  const widthOf = (rows: readonly (readonly string[])[]) =>
    widthsOf(rows).reduce((sum, width) => sum + width + COLUMN_GAP.length, 0);
  const sideWidth = widthOf([layout.side, ...lines.map(({ side }) => side)]) - COLUMN_GAP.length;
  const pages: { groups: ColumnGroup[]; width: number }[] = [];
  // A point whose model could not be built has no measure to make a column of.
  for (const [key, members] of groupBy(
    compared ? entries : entries.filter(({ wholeJob }) => !wholeJob),
    layout.groupOf,
  )) {
    const group = columnGroup(key, members, lines, layout, epsilon);
    const width = widthOf([group.headings, ...group.cells]);
    const last = pages.at(-1);
    const page = last && (compared || last.width + width <= room) ? last : { groups: [], width: sideWidth };
    if (page !== last) pages.push(page);
    page.groups.push(group);
    page.width += width;
  }
  return pages.map(({ groups }) => tableOf(lines, groups, layout));
}

/** The least and the greatest of some counts. */
function spanOf(counts: readonly bigint[], noun: string): string[] {
  const sorted = counts.toSorted((a, b) => Number(a - b));
  const ends = new Set([...sorted.slice(0, 1), ...sorted.slice(-1)]);
  return ends.size === 0 ? [] : [`${[...ends].map(formatCount).join(" to ")} ${noun}`];
}

/** It tells the sizes of the chains that were solved, if one of them is not a whole model. */
export function headingOf({ name, models, entries }: Report): string {
  if (models.length === 0) return name;
  const counts = (field: "states" | "transitions") => models.flatMap(({ summary }) => summary[field] ?? []);
  const whole = [...spanOf(counts("states"), "states"), ...spanOf(counts("transitions"), "transitions")];
  const wholeSizes = new Set(counts("states").map(Number));
  const distinct = new Set(entries.map((entry) => "stats" in entry && entry.stats.solvedStates));
  const sizes = [...distinct].filter((size) => typeof size === "number");
  const isReduced = sizes.some((size) => !wholeSizes.has(size));
  const solved = isReduced ? spanOf(sizes.filter(Number.isFinite).map(BigInt), "states") : [];
  return [`${name}: ${[models[0].summary.type, ...whole].join(", ")}`, ...solved].join("; solved on ");
}

/** What a reader needs to judge and to repeat the rows that were simulated. */
export function simulationNoteOf({ entries }: Report): string | undefined {
  const simulated = entries.flatMap((entry) => ("stats" in entry && entry.stats.seed !== undefined ? entry : []));
  if (simulated.length === 0) return undefined;
  const level = simulated.find(({ error }) => error?.level)?.error?.level;
  const caveat = simulated.some(({ stats }) => stats.interval === "asymptotic") ? " (asymptotically)" : "";
  const confidence = level ? `± holds with ${Number((100 * level).toPrecision(12))}% confidence${caveat}; ` : "";
  return `${confidence}seed ${simulated[0].stats.seed}`;
}

/** What `filter(print, ...)` asks for. */
function listingOf(entry: Entry, { epsilon }: Report): Table[] {
  if (!("states" in entry && entry.states)) return [];
  const kind = entry.error?.kind ?? "bound";
  const lines = entry.states.map(({ state, value, error: size }) => {
    const error = size === undefined ? undefined : { kind, size };
    return { cells: [state, formatValue({ value, error }, epsilon), formatError(error)] };
  });
  const caption = [entry.measure, describeAt(entry.at)].join(COLUMN_GAP).trim();
  return [{ caption, headings: ["state", "value", "error"], lines }];
}

/** Measures share a table if they have the same axes, and if each lies where the first one does. */
function blocksOf(entries: readonly Entry[]): Entry[][] {
  const blocks: { axes: string; members: Entry[]; places?: Set<string> }[] = [];
  const blockOf = new Map<string, number>();
  const placeOf = ({ at }: Entry) => [...at.values()].join();
  const holds = (block: (typeof blocks)[number], entry: Entry, index: number) => {
    if (block.members[index]?.at === entry.at) return true;
    block.places ??= new Set(block.members.map(placeOf));
    return block.places.has(placeOf(entry));
  };
  for (const [series, members] of groupBy(
    entries.filter(({ wholeJob }) => !wholeJob),
    seriesOf,
  )) {
    const axes = [...members[0].at.keys()].join();
    const home = blocks.findIndex(
      (block) => block.axes === axes && members.every((entry, index) => holds(block, entry, index)),
    );
    blockOf.set(series, home >= 0 ? home : blocks.push({ axes, members }) - 1);
  }
  if (blocks.length === 1) return [[...entries]];
  // A job that failed as a whole goes into the first table, though it has no time or bound.
  const indices = entries.map((entry) => (entry.wholeJob ? 0 : blockOf.get(seriesOf(entry))));
  return blocks.map((_, index) => entries.filter((_, at) => indices[at] === index));
}

/** A table that would take more than `width` characters is split by measure. */
export function tablesOf(report: Report, width: number): Table[] {
  const tables = blocksOf(report.entries).flatMap((entries) => {
    const axes = entries.find(({ wholeJob }) => !wholeJob)?.at.keys() ?? [];
    return splitToFit(entries, layoutOf([...axes], report), report, width);
  });
  return [...tables, ...report.entries.flatMap((entry) => listingOf(entry, report))];
}

/** A line for each model of a sweep. A single model reads better from top to bottom. */
export function sizesOf(report: Report): Table {
  const { headings, lines } = sizeTable(report);
  const body = lines.map(({ at, counts, failure }) => {
    const sizes = counts.map((count) => (count === undefined ? "" : formatCount(count)));
    if (failure === undefined) return { cells: [...at.map(String), ...sizes] };
    return { cells: at.map(String), failure: failed(failure) };
  });
  if (report.swept.length > 0) return { headings, lines: body };
  return { lines: headings.map((heading, at) => ({ cells: [heading, body[0].cells[at]] })) };
}
