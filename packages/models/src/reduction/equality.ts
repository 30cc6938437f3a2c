// When two rates count as equal in a lumping. Its own sums are exact. But the model's numbers have been rounded on their
// way into the matrix, where parallel transitions were added and weights divided, in an order that depends on the state.
import type { Model } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import type { Sum } from "./exact-sums.js";
import { leavesOf, type Observation } from "./observation.js";

/** The most by which two numbers that are taken as equal differ, relative to either: 32 roundings. */
export const SLACK = 2 ** -48;
/** Where two of a model's numbers differ by less than this share of the greatest, a difference within `SLACK` may be meant. */
const RESOLUTION = 2 ** -36;

/** Whether the numbers that the model writes in its rates and rewards lie too far apart to be mistaken for rounding. */
export function isCoarse({ modules }: Model, { rewards }: Observation): boolean {
  const rates = modules.flatMap(({ commands }) => commands.flatMap(({ updates }) => updates.map(({ rate }) => rate)));
  const earnings = rewards.flatMap(({ items }) => items.map(({ value }) => value));
  const written = leavesOf([...rates, ...earnings]).map((leaf) => (leaf.kind === "literal" ? Math.abs(leaf.value) : 1));
  const numbers = Float64Array.from(new Set([0, ...written])).sort();
  const leastGap = RESOLUTION * numbers[numbers.length - 1];
  return modules.length > 0 && numbers.every((number, at) => at === 0 || number - numbers[at - 1] >= leastGap);
}

/** Those of a block's states are equal `roughly`. */
export interface Signature {
  readonly exactly: string;
  readonly roughly: string;
}

/** Sorts sums into classes, each around the first that it met. */
export class Equality {
  private readonly classes = new Map<number, number>();
  /** By their leading digits. */
  private readonly centres = new Map<string, number[]>();

  constructor(private readonly allowsSlack: boolean) {}

  signatureOf({ value, digits }: Sum): Signature {
    return { exactly: digits, roughly: this.allowsSlack ? `${this.classOf(value)}` : digits };
  }

  private classOf(value: number): number {
    return remember(this.classes, value, () => {
      // The value has been rounded.
      const radius = (SLACK / 2 - 2 * Number.EPSILON) * value;
      const near = (one: number): number[] => remember(this.centres, one.toPrecision(12), () => []);
      const centre = [...near(value - radius), ...near(value + radius)].find((one) => Math.abs(one - value) <= radius);
      if (centre === undefined) near(value).push(value);
      return centre ?? value;
    });
  }
}
