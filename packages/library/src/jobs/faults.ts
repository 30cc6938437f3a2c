// Errors cross threads and queues as data.
import { Interruption, OutOfReachError } from "@sojourn/bdd";
import { InputError } from "@sojourn/models";
import type { Fault, Finding } from "./job.js";

export function faultOf(error: unknown): Fault {
  if (error instanceof InputError) return { kind: "input", message: error.message };
  if (error instanceof OutOfReachError || error instanceof Interruption)
    return { kind: "out-of-reach", message: error.message, ...error.refusal };
  if (!(error instanceof Error)) return { kind: "bug", message: String(error) };
  if (/allocation failed|out of memory/i.test(error.message)) {
    return { kind: "out-of-reach", message: `the memory ran out (${error.message})`, reason: "memory" };
  }
  if (/call stack size|too much recursion/i.test(error.message)) {
    return {
      kind: "out-of-reach",
      message: "the model has too many variables for the stack of this thread",
      reason: "size",
    };
  }
  return { kind: "bug", message: error.stack ?? error.message };
}

export function faultsIn(finding: Finding): Fault[] {
  if ("fault" in finding) return [finding.fault];
  return "row" in finding && "failure" in finding.row ? [finding.row.failure] : [];
}

export function errorOf({ kind, message, ...refusal }: Fault): Error {
  if (kind === "bug") return new Error(message);
  if (kind === "out-of-reach") return new OutOfReachError(message, refusal);
  return Object.assign(new InputError(message), { location: locationIn(message) });
}

/** The `file:line:column:` with which a message starts, if it does. */
export function locationIn(message: string): InputError["location"] {
  const match = /^(.+?):(\d+):(\d+): /.exec(message);
  return match ? { file: match[1], line: Number(match[2]), column: Number(match[3]) } : undefined;
}
