// Results as tables for people.
import { printable } from "./messages.js";
import { formatCount, formatDuration, formatError, formatValue } from "./numbers.js";
import { describeAt, type Entry, groupBy, type Report, seriesOf } from "./report.js";
import { sizeTable } from "./sizes.js";

/** A wider table is split by measure. The width is fixed so that a terminal and a pipe get the same text. */
const WIDTH = 110;
const GAP = "  ";

/** Pads the columns. A line with fewer or more cells than the first runs on in its last one. */
function align(lines: readonly (readonly string[])[]): string[] {
  const widths = lines[0].map(() => 0);
  for (const cells of lines) {
    const aligned = cells.slice(0, cells.length < widths.length ? -1 : widths.length);
    for (const [column, cell] of aligned.entries()) widths[column] = Math.max(widths[column], cell.length);
  }
  return lines.map((cells) =>
    cells
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join(GAP)
      .trimEnd(),
  );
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
  const used = new Set(entries.flatMap((entry) => ("method" in entry ? [entry.method] : [])));
  // That a trivial point such as time 0 needed no solver is not worth the room.
  if (used.size > 1) used.delete("graph");
  const methods = [...used].join(", ");
  return methods === "" || methods === understood ? title : `${title} (${methods})`;
}

/** Lines by their side cells. The same question asked twice keeps two lines. */
function linesOf(entries: readonly Entry[], layout: Layout): Entry[][] {
  const seen = new Map<string, number>();
  const lines = groupBy(entries, (entry) => {
    const side = layout.sideOf(entry).join("\n");
    const cell = `${side}\n${layout.groupOf(entry)}`;
    seen.set(cell, (seen.get(cell) ?? 0) + 1);
    return `${side}\n${seen.get(cell)}`;
  });
  return [...lines.values()];
}

interface ColumnGroup {
  readonly key: string;
  readonly headings: readonly string[];
}

/** The cells of a line, and apart from them the cause of its first failure, which may be of any length. */
function cellsOf(line: readonly Entry[], groups: readonly ColumnGroup[], layout: Layout, epsilon: number) {
  const found = groups.map(({ key }) => line.find((entry) => entry.wholeJob || layout.groupOf(entry) === key));
  const causes = found.flatMap((entry) => (entry && "failure" in entry ? [failed(entry.failure.message)] : []));
  const cells = found.flatMap((entry, index) => {
    if (!entry || "failure" in entry)
      return groups[index].headings.map((_, column) => (entry && column === 0 ? "failed" : ""));
    return [formatValue(entry, epsilon), formatError(entry.error), ...layout.extra(entry)];
  });
  const hasValue = found.some((entry) => entry && "value" in entry);
  return { cells: [...layout.sideOf(line[0]), ...(hasValue ? cells : [])], cause: causes[0] ?? "" };
}

function tablesOf(entries: readonly Entry[], layout: Layout, { epsilon, compared }: Report): string[][] {
  const lines = linesOf(entries, layout);
  // A point whose model could not be built has no measure to make a column of.
  const grouped = groupBy(compared ? entries : entries.filter(({ wholeJob }) => !wholeJob), layout.groupOf);
  const groups = [...grouped].map(([key, members]) => ({ key, headings: layout.headings(key, members) }));
  const draw = (shown: readonly ColumnGroup[], withCauses: boolean) => {
    const body = lines.map((line) => cellsOf(line, shown, layout, epsilon));
    const headings = [...layout.side, ...shown.flatMap(({ headings }) => headings)];
    return align([headings, ...body.map(({ cells, cause }) => [...cells, withCauses ? cause : ""])]);
  };
  const fits = (shown: readonly ColumnGroup[]) => draw(shown, false).every((line) => line.length <= WIDTH);
  const pages: ColumnGroup[][] = [];
  for (const group of groups) {
    const page = pages.at(-1);
    if (page && (compared || fits([...page, group]))) page.push(group);
    else pages.push([group]);
  }
  return pages.map((page) => draw(page, true));
}

function headingOf({ name, models }: Report): string {
  if (models.length === 0) return name;
  const span = (field: "states" | "transitions") => {
    const counts = models.flatMap(({ summary }) => (summary[field] === undefined ? [] : [summary[field]]));
    counts.sort((a, b) => Number(a - b));
    const ends = counts.length === 0 ? [] : [...new Set([counts[0], counts[counts.length - 1]])];
    return ends.length === 0 ? [] : [`${ends.map(formatCount).join(" to ")} ${field}`];
  };
  return `${name}: ${[models[0].summary.type, ...span("states"), ...span("transitions")].join(", ")}`;
}

/** What `filter(print, ...)` asks for. */
function listingOf(entry: Entry, { epsilon }: Report): string[][] {
  if (!("states" in entry && entry.states)) return [];
  const kind = entry.error?.kind ?? "bound";
  const lines = entry.states.map(({ state, value, error: size }) => {
    const error = size === undefined ? undefined : { kind, size };
    return [state, formatValue({ value, error }, epsilon), formatError(error)];
  });
  return [[[entry.measure, describeAt(entry.at)].join("  ").trim(), ...align([["state", "value", "error"], ...lines])]];
}

function* join(paragraphs: readonly Iterable<string>[]): Generator<string> {
  for (const [index, lines] of paragraphs.entries()) {
    if (index > 0) yield "\n";
    for (const line of lines) yield `${printable(line)}\n`;
  }
}

/** Measures share a table if they have the same axes, and if each lies where the first one does. */
function blocksOf(entries: readonly Entry[]): Entry[][] {
  const blocks: { axes: string; places: Set<string>; members: Set<Entry> }[] = [];
  const rows = entries.filter(({ wholeJob }) => !wholeJob);
  for (const members of groupBy(rows, seriesOf).values()) {
    const axes = [...members[0].at.keys()].join();
    const places = members.map(({ at }) => describeAt(at));
    const home = blocks.find((block) => block.axes === axes && places.every((place) => block.places.has(place)));
    if (home) for (const member of members) home.members.add(member);
    else blocks.push({ axes, places: new Set(places), members: new Set(members) });
  }
  // A job that failed as a whole goes into the first table, though it has no time or bound.
  const belongs = (entry: Entry, index: number) => (entry.wholeJob ? index === 0 : blocks[index].members.has(entry));
  return blocks.map((_, index) => entries.filter((entry) => belongs(entry, index)));
}

export function formatTables(report: Report): Iterable<string> {
  const tables = blocksOf(report.entries).flatMap((entries) => {
    const axes = entries.find(({ wholeJob }) => !wholeJob)?.at.keys() ?? [];
    return tablesOf(entries, layoutOf([...axes], report), report);
  });
  return join([[headingOf(report)], ...tables, ...report.entries.flatMap((entry) => listingOf(entry, report))]);
}

/** A line for each model of a sweep. A single model reads better from top to bottom. */
export function formatSizes(report: Report): Iterable<string> {
  const { headings, lines } = sizeTable(report);
  const body = lines.map(({ at, counts, failure }) => [
    ...at.map(String),
    ...(failure === undefined
      ? counts.map((count) => (count === undefined ? "" : formatCount(count)))
      : [failed(failure)]),
  ]);
  const table = report.swept.length > 0 ? [headings, ...body] : headings.map((heading, at) => [heading, body[0][at]]);
  return join([[`${report.name}: ${report.models[0].summary.type}`], align(table)]);
}
