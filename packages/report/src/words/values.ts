// The values of options: numbers, lists, constants and sizes.

import { MAX_POINTS, type Sweep } from "@sojourn/library";
import { evaluateConstant, type GivenConstants, InputError } from "@sojourn/models";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** The decimal digits that survive arithmetic on doubles. */
const SURE_DIGITS = 15;
/** The share of a step by which rounding may carry the last value past the end of its range. */
const STEP_SLACK = 1e-9;
const UNITS = "KMGT";

/** The message does not say whose value it is about. */
export class ValueError extends InputError {}

export function parseNumber(text: string): number {
  const value = Number(text);
  if (!DECIMAL.test(text.trim()) || !Number.isFinite(value)) throw new ValueError(`"${text}" is not a number.`);
  return value;
}

export function parseCount(text: string): number {
  const value = parseNumber(text);
  if (!Number.isInteger(value) || value < 1) throw new ValueError("It must be a whole number from 1.");
  return value;
}

/** `value`, `start:end` or `start:step:end`. */
function parseRange(text: string, parsePart = parseNumber): number[] {
  const parts = text.split(":").map(parsePart);
  if (parts.length === 1) return parts;
  if (parts.length > 3) throw new ValueError("A range is start:end or start:step:end.");
  const [start, step, end] = parts.length === 3 ? parts : [parts[0], 1, parts[1]];
  const steps = Math.floor((end - start) / step + STEP_SLACK);
  if (step === 0 || steps < 0) {
    throw new ValueError(`Steps of ${step} never get from ${start} to ${end}; a range is start:step:end.`);
  }
  if (steps >= MAX_POINTS) throw new ValueError(`${text} has more than ${MAX_POINTS} values.`);
  return Array.from({ length: steps + 1 }, (_, index) => decimalSum(start, index * step));
}

/** The sum as it is on paper: 0.1 + 0.2 is 0.3, and -0.3 + 3 × 0.1 is 0. */
function decimalSum(first: number, second: number): number {
  const sum = first + second;
  if (second === 0 || Number.isInteger(sum)) return sum;
  const magnitude = (value: number) => Math.floor(Math.log10(Math.abs(value)));
  const digits = SURE_DIGITS - (Math.max(magnitude(first), magnitude(second)) - magnitude(sum));
  return digits < 1 ? 0 : Number(sum.toPrecision(digits));
}

/** Numbers and ranges with commas between them. A repeated option adds to the list. */
export function parseList(text: string, earlier: readonly number[] = []): number[] {
  return [...new Set([...earlier, ...text.split(",").flatMap((item) => parseRange(item))])];
}

/** Splits at the commas that lie outside parentheses, as those of `min(1,2)` do not. */
function itemsOf(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}

/** An expression that names another constant stays text, for the model to evaluate. */
function parseValues(name: string, item: string): GivenConstants[string][] {
  const evaluate = (text: string) => {
    const value = DECIMAL.test(text.trim()) ? parseNumber(text) : (evaluateConstant(name, text) ?? text.trim());
    if (typeof value !== "number" || Number.isFinite(value)) return value;
    throw new ValueError(`${text} is not a finite number.`);
  };
  if (!item.includes(":") || item.includes("?")) return [evaluate(item)];
  return parseRange(item, (part) => {
    const value = evaluate(part);
    if (typeof value === "number") return value;
    throw new ValueError(`A range is made of numbers, and "${part}" is none.`);
  });
}

/** `N=5,T=1:0.5:3,rate=1/3,fast=true`. An item without a name is a further value of the constant before it. */
export function parseConstants(text: string, earlier: Sweep = new Map()): Sweep {
  const sweep = new Map(earlier);
  let name: string | undefined;
  for (const item of itemsOf(text)) {
    const [, next, list] = /^\s*(?:([A-Za-z_]\w*)\s*=)?(.*)$/s.exec(item) ?? [];
    if (sweep.has(next)) throw new ValueError(`${next} is given twice.`);
    name = next ?? name;
    if (!name || !list.trim()) throw new ValueError("Write NAME=VALUE, as in N=5,rate=0.1:0.1:0.5.");
    sweep.set(name, [...new Set([...(sweep.get(name) ?? []), ...parseValues(name, list)])]);
  }
  return sweep;
}

/** `512M` or `2G`, in powers of 1024. */
export function parseBytes(text: string): number {
  const match = /^(\d+\.?\d*)\s*([KMGT])(i?B)?$/i.exec(text.trim());
  if (!match) throw new ValueError("Write a size with its unit, as in 512M or 2G.");
  return Math.floor(Number(match[1]) * 1024 ** (UNITS.indexOf(match[2].toUpperCase()) + 1));
}
