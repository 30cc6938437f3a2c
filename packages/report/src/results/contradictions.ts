// Methods that are compared check each other.
import type { Result, Row } from "@sojourn/checker";

const placeOf = ({ measure, constants, time, bound, level }: Row): string =>
  JSON.stringify([measure, constants, time, bound, level]);

/** Whether no value lies within the errors of both. An estimate promises too little to contradict. */
function contradict(a: Result, b: Result): boolean {
  if ([a, b].some(({ error }) => error?.kind === "estimate" || error?.kind === "unknown")) return false;
  const [first, second] = [a, b].map(({ value }) => [value].flat().map(Number));
  const allowed = (a.error?.size ?? 0) + (b.error?.size ?? 0);
  return first.length === second.length && first.some((end, side) => Math.abs(end - second[side]) > allowed);
}

/** The rows of one answer that contradict those of another to the same question. */
export function contradictions(rows: readonly Row[], others: readonly Row[]): [Result, Result][] {
  const byPlace = new Map(others.map((row) => [placeOf(row), row]));
  return rows.flatMap((row): [Result, Result][] => {
    const other = byPlace.get(placeOf(row));
    return other && "value" in row && "value" in other && contradict(row, other) ? [[row, other]] : [];
  });
}
