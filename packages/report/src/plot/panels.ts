// Decides what to draw: a panel for each measure, against the quantity that varies most.
import type { Question, Result } from "@sojourn/checker";
import { describeAt, type Entry, groupBy, seriesOf } from "../results/report.js";

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly error: number;
  readonly series: string;
  /** As a table shows it, where that differs from the plain number. */
  readonly shown?: Pick<Result, "value" | "error">;
}

export interface Axis {
  readonly title: string;
  /** `nines` is logarithmic in the distance from 1. */
  readonly scale: "linear" | "log" | "nines";
  /** Whether a linear axis has to show 0. */
  readonly zero?: boolean;
}

export interface Panel {
  readonly x: Axis;
  readonly y: Axis;
  readonly points: readonly Point[];
}

/** Values that span this factor get a logarithmic axis. */
const DECADES = 1000;
/** The horizontal axis is logarithmic when half of the points would crowd into this share of a linear one. */
const CROWDED = 0.1;
/** Values from this one up to 1 are availabilities, which are told apart by their nines. */
const LEAST_AVAILABILITY = 0.9;
/** Values that differ by this share have the same labels. */
const ROUNDING = 1e-10;
/** Every such curve starts near 0, and its shape is what the reader wants to see. */
const distributions = ["cdf", "density"];

const ascending = (values: Iterable<number>) => [...values].sort((a, b) => a - b);
const median = (sorted: readonly number[]) => sorted[(sorted.length - 1) >> 1];

function valuesOn(axis: string, entries: readonly Entry[]): number[] {
  return ascending(new Set(entries.map(({ at }) => at.get(axis)).filter((value) => typeof value === "number")));
}

/** A bound or a time goes before any constant, since a curve runs along it. */
function horizontalAxis(entries: readonly Entry[]): string | undefined {
  const count = (axis: string) => valuesOn(axis, entries).length;
  const varying = [...entries[0].at.keys()].filter((axis) => count(axis) > 1);
  const curve = ["bound", "time"].find((axis) => varying.includes(axis));
  const longest = varying.reverse().sort((a, b) => count(b) - count(a))[0];
  return curve !== undefined && 2 * count(curve) >= count(longest) ? curve : longest;
}

/** What the short names of a distribution stand for. */
function titleOf(name: string, question: Question | undefined): string {
  if (question?.kind === "passage") return name === "cdf" ? "P(passage time ≤ time)" : name;
  if (question?.kind !== "performability") return name;
  if (name === "cdf") return `P(${question.reward} ≤ bound${question.in ? `, ${question.in}` : ""})`;
  return ["bound", "mean", "variance", "quantile"].includes(name) ? `${name} (${question.reward})` : name;
}

function panelOf(entries: readonly Entry[], question: Question | undefined): Panel[] {
  const axis = horizontalAxis(entries);
  if (axis === undefined) return [];
  const { measure, at } = entries[0];
  const others = [...at.keys()].filter((other) => other !== axis);
  const points = entries.flatMap((entry) => {
    if (!("value" in entry)) return [];
    const ends = [entry.value].flat().map(Number);
    return ends.map((y, end) => {
      const where = describeAt([...entry.at].filter(([other]) => others.includes(other)));
      const parts = [where, entry.asked, ends.length > 1 && ["least", "greatest"][end]];
      const error = entry.error && entry.error.kind !== "unknown" ? entry.error.size : 0;
      const series = parts.filter(Boolean).join(", ") || measure;
      return { x: Number(entry.at.get(axis)), y, error, series, shown: { value: y, error: entry.error } };
    });
  });
  const finite = points.filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y));
  if (finite.length === 0) return [];

  const xs = valuesOn(axis, entries);
  const greatestX = xs[xs.length - 1];
  const isCrowded = xs[0] > 0 && xs.length > 2 && median(xs) <= CROWDED * greatestX;
  const isCurve = distributions.includes(measure);
  const x = { title: titleOf(axis, question), scale: isCrowded ? "log" : "linear" } as const;
  const y = {
    title: titleOf(measure, question),
    scale: verticalScale(finite, isCurve),
    zero: isCurve || isFlat(finite),
  };
  const isShown = (point: Point) => (y.scale === "log" ? point.y > 0 : y.scale !== "nines" || hasNines(point));
  return [{ x, y, points: finite.filter(isShown) }];
}

const hasNines = ({ y, error }: Point) => 1 - y > error;

/** An axis that fitted such values would show nothing but their errors. */
function isFlat(points: readonly Point[]): boolean {
  const [first] = points;
  return points.every(({ y, error }) => Math.abs(y - first.y) <= error + first.error + ROUNDING * Math.abs(y));
}

function verticalScale(points: readonly Point[], isCurve: boolean): Axis["scale"] {
  const values = ascending(points.map(({ y }) => y));
  const greatest = values[values.length - 1];
  const short = ascending(points.filter(hasNines).map(({ y }) => y));
  // Within one decade of the distance from 1, a linear axis shows as much.
  const isAvailability = !isCurve && values[0] >= LEAST_AVAILABILITY && greatest <= 1 && short.length > 1;
  if (isAvailability && 1 - short[0] >= 10 * (1 - short[short.length - 1])) return "nines";
  const sizes = values.filter((y) => y !== 0);
  return sizes[0] > 0 && greatest >= DECADES * (isCurve ? median(sizes) : sizes[0]) ? "log" : "linear";
}

/**
 * Measures along which nothing varies, such as the mean beside a curve, have no panel. Nor do jumps, which the
 * distribution function shows.
 */
export function panelsOf(entries: readonly Entry[], question: Question | undefined): Panel[] {
  const answered = entries.filter(
    (entry) => "value" in entry && !(question?.kind === "passage" && entry.measure === "jump"),
  );
  return [...groupBy(answered, seriesOf).values()].flatMap((series) => panelOf(series, question));
}
