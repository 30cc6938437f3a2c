// Makes runs until a row's interval is narrow enough, and words what came of it.
import { Interruption, OutOfReachError } from "@sojourn/bdd";
import { type Accuracy, type Estimate, type Simulation, type Stats, tolerance } from "@sojourn/solvers";
import type { Simulated } from "../backends/index.js";
import { type Draft, failureOf, missedEpsilon, type Reading, type RowHead, roundedOutwards } from "../core/index.js";

export interface SimulatedRow {
  readonly head: RowHead;
  readonly subject: Simulated;
  readonly accuracy: Accuracy;
  readonly isBoolean?: boolean;
  readonly warning?: string;
}

function excessOf({ value, error }: Reading, accuracy: Accuracy): number {
  const excess = error === 0 ? 0 : error / tolerance(accuracy, value);
  return Number.isNaN(excess) ? Infinity : excess;
}

/** After an interruption, the row has the interval so far. */
export function simulatedRow(simulation: Simulation, row: SimulatedRow): Draft {
  const { head, subject, accuracy } = row;
  let interruption: Interruption | undefined;
  try {
    try {
      simulation.settle(subject.estimators, () => excessOf(subject.read(), accuracy));
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      interruption = error;
    }
    return draftOf(simulation, row, interruption);
  } catch (error) {
    return failureOf(head, error);
  }
}

function draftOf({ seed, confidence }: Simulation, row: SimulatedRow, interruption?: Interruption): Draft {
  const { head, subject, accuracy, isBoolean, warning } = row;
  const { value, error } = subject.read();
  const estimates = subject.estimators.map(({ estimate }) => estimate);
  const causes = estimates.flatMap(({ warning, doubt }) => [warning ?? [], doubt ?? []].flat());
  const stats: Stats = { seed, ...statsOf(estimates) };
  if (value === 0 && error !== 0 && estimates.every((estimate) => estimate.value === 0 && estimate.stats.runs))
    causes.push(`all ${stats.runs} runs gave 0`);
  if (!(error < Infinity)) {
    const account = [...causes, ...estimates.flatMap(whereIs)].join("; ");
    const [headline, refusal] = interruption
      ? [interruption.message.replace(/\.$/, ""), interruption.refusal]
      : isBoolean
        ? ["The runs leave this open", { reason: "undecided" } as const]
        : ["The runs give no interval", { reason: "accuracy", alternatives: ["auto"] } as const];
    throw new OutOfReachError(account ? `${headline}: ${account}.` : `${headline}.`, {
      ...refusal,
      method: "simulation",
    });
  }
  const isShort = excessOf({ value, error }, accuracy) > 1;
  const warnings = [warning ?? [], isShort ? [interruption?.message ?? [], missedEpsilon(error)].flat() : []].flat();
  warnings.push(...causes.filter((cause) => isShort || !cause.startsWith("all ")));
  const found = isBoolean
    ? { value: value === 1 }
    : { value, error: { kind: "confidence", size: error, level: confidence } as const };
  return { ...head, ...found, method: "simulation", stats, ...(warnings.length > 0 && { warnings }) };
}

function whereIs({ low, high }: Estimate): string[] {
  const [from, to] = roundedOutwards([low, high]);
  if (high - low < Infinity) return [`the interval is from ${from} to ${to}`];
  return low > 0 ? [`the interval is from ${from} on`] : [];
}

/** Of the operator that has had the most runs. The interval is sound only if all are. */
function statsOf(estimates: readonly Estimate[]): Stats {
  const [busiest] = estimates.map(({ stats }) => stats).sort((a, b) => Number(b.events) - Number(a.events));
  const isSound = estimates.every(({ stats }) => stats.interval === "sound");
  return { ...busiest, interval: isSound ? "sound" : "asymptotic" };
}
