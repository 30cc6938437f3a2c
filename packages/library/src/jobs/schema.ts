// The one check of what is asked, whether it comes from the command line, a library call or a queue.

import { checkSettings, familiesOf, generalOptions } from "@sojourn/checker";
import { InputError } from "@sojourn/models";
import { type Family, methodFamilies, type Option, optionsOf } from "@sojourn/solvers";
import * as v from "valibot";
import type { Job, Resources } from "./job.js";

const number = (rule: string, holds: (value: number) => boolean) =>
  v.pipe(v.number(rule), v.finite(rule), v.check(holds, rule));
const listOf = <Item extends v.GenericSchema>(item: Item) =>
  v.pipe(v.array(item, "must be a list"), v.nonEmpty("must not be empty"));

const text = v.string("must be a string");
const flag = v.optional(v.boolean("must be true or false"));
const source = v.strictObject({ name: text, text });
const finite = number("must be a finite number", () => true);
const positive = number("must be above 0", (value) => value > 0);
const count = number("must be a whole number from 1", (value) => Number.isInteger(value) && value > 0);
const share = number("must lie between 0 and 1", (value) => value > 0 && value < 1);
const time = number("must be numbers from 0", (value) => value >= 0);
const times = listOf(time);
const quantiles = v.optional(listOf(share));

const point = v.strictObject({ re: finite, im: finite, tolerance: positive });
const anyNumber = v.union([v.number(), v.nan()], "must be a number");
const evaluation = v.strictObject({
  re: anyNumber,
  im: anyNumber,
  error: anyNumber,
  multiplications: finite,
  steps: finite,
});

const question = v.variant("kind", [
  v.strictObject({ kind: v.literal("check"), properties: v.array(source, "must be a list") }),
  v.strictObject({ kind: v.literal("steady") }),
  v.strictObject({ kind: v.literal("transient"), times, cumulative: flag }),
  v.strictObject({
    kind: v.literal("performability"),
    reward: text,
    times,
    bounds: v.optional(listOf(finite)),
    quantiles,
    in: v.optional(text),
  }),
  v.strictObject({
    kind: v.literal("passage"),
    from: v.optional(text),
    to: text,
    times: v.optional(times),
    quantiles,
    known: v.optional(v.array(v.strictObject({ point, value: evaluation }))),
  }),
]);

function typeOf(option: Option): v.GenericSchema {
  if (option.type === "choice") return v.picklist(option.choices, `must be ${option.choices.join(" or ")}`);
  return option.type === "switch" ? flag : option.type === "list" ? listOf(finite) : finite;
}

// `checkSettings` knows the ranges of these.
const declared = Object.entries({ ...generalOptions(), ...optionsOf(Object.keys(methodFamilies) as Family[]) });
const settings = v.strictObject({
  method: v.optional(text),
  ...Object.fromEntries(declared.map(([name, option]) => [name, v.optional(typeOf(option))])),
});

const job = v.strictObject({
  files: listOf(source),
  transpose: flag,
  type: v.optional(v.picklist(["ctmc", "dtmc"], "must be ctmc or dtmc")),
  initial: v.optional(source),
  outOfRange: v.optional(v.picklist(["error", "drop"], "must be error or drop")),
  points: listOf(
    v.record(text, v.union([finite, v.boolean(), text], "must be a finite number, a Boolean or an expression")),
  ),
  question: v.optional(question),
  trace: v.optional(
    v.union([v.strictObject({ time }), v.strictObject({ to: text })], "needs either a time from 0 or a goal"),
  ),
  settings,
  laplace: v.optional(v.union([v.literal("plan"), listOf(point)], "must be a list of points")),
  division: v.optional(
    v.strictObject({ known: v.array(listOf(listOf(anyNumber))), part: v.optional(v.tuple([finite, count])) }),
  ),
  mostSteps: v.optional(count),
  explain: flag,
});

/** Throws an `InputError` that names the first faulty field. */
function check<Value>(schema: v.GenericSchema<unknown, Value>, data: unknown): Value {
  const { success, output, issues } = v.safeParse(schema, data, { abortEarly: true });
  if (success) return output;
  const [{ type, path = [], message, expected, received }] = issues;
  const field = path.findLast(({ key }) => typeof key === "string")?.key ?? "the job";
  if (expected === "never") throw new InputError(`${field} is not known`);
  if (received === "undefined") throw new InputError(`${field} is missing`);
  if (type === "strict_object" || type === "variant" || type === "record")
    throw new InputError(`${field} is malformed`);
  throw new InputError(`${field} ${message}${type === "non_empty" ? "" : `, not ${received}`}`);
}

/** `files` stands for those of the data, where this process has made them. */
export function checkJob(data: unknown, files?: Job["files"]): Job {
  const checked = files ? { ...check(v.omit(job, ["files"]), data), files } : check<Job>(job, data);
  checkSettings(checked.settings, checked.question ? familiesOf(checked.question.kind) : []);
  return checked;
}

export function checkResources(data: Resources): Resources {
  return check(v.object({ threads: v.optional(count), maxMemory: v.optional(positive) }), data);
}
