// What `info` reports: the counts in the summary of each model.
import type { Outline } from "@sojourn/library";
import { inWords } from "../words/advice.js";
import { axisOf, type Coordinate, type Entry, type Report, sweptAt } from "./report.js";

function countsOf({ type: _type, warnings: _warnings, ...counts }: Outline): Map<string, bigint> {
  return new Map(
    Object.entries(counts).flatMap(([name, count]) => (count === undefined ? [] : [[inWords(name), BigInt(count)]])),
  );
}

interface SizeLine {
  readonly at: readonly Coordinate[];
  readonly counts: readonly (bigint | undefined)[];
  readonly failure?: string;
}

/** The models that were built, then those that failed. */
export function sizeTable({ models, entries, swept }: Report): { headings: string[]; lines: SizeLine[] } {
  const names = [...new Set(models.flatMap(({ summary }) => [...countsOf(summary).keys()]))];
  const built = models.map(({ constants, summary }) => {
    const counts = countsOf(summary);
    return { at: swept.map((name) => constants[name]), counts: names.map((name) => counts.get(name)) };
  });
  const failed = entries.flatMap((entry) => {
    const blank = names.map(() => undefined);
    return "failure" in entry ? [{ at: [...entry.at.values()], counts: blank, failure: entry.failure.message }] : [];
  });
  return { headings: [...swept.map(axisOf), ...names], lines: [...built, ...failed] };
}

/** The size of each chain as rows, for a plot. */
export function sizeEntries({ models, swept }: Report): Entry[] {
  return models.flatMap(({ constants, summary }) =>
    (["states", "transitions"] as const).map((measure) => {
      const value = Number(summary[measure]);
      return { measure, value, at: sweptAt(constants, swept), method: "", seconds: 0, stats: {} };
    }),
  );
}
