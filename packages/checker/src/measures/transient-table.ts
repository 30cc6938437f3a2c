// Labels and rewards at many times, from one start and in one pass. A row then costs a few numbers, and no diagram.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { type Expression, InputError, type RewardStructure } from "@sojourn/models";
import { refine, type TransientSolution } from "@sojourn/solvers";
import { earningsOf, gainsAndLosses, type Numerics, type TransientSolvers } from "../backends/index.js";
import {
  calculate,
  complementFloor,
  excessOf,
  type Finding,
  LEAST_EPSILON,
  oneMinus,
  type Reading,
} from "../core/index.js";
import { hasOneStart } from "./initial.js";

/** A label or a reward structure. */
export type Subject = Expression | RewardStructure;

/** By the position of the time and of the subject. What it leaves undefined has to be evaluated as a formula. */
export type Table = (row: number, column: number) => Finding | undefined;

interface Measure {
  readonly weights: Diagram;
  readonly floor?: number;
}

/** A label and its complement, or the gains and the losses of a reward. */
interface Column {
  readonly isLabel: boolean;
  readonly own: Measure;
  readonly opposite?: Measure;
}

export function tabulate(
  numerics: Numerics,
  subjects: readonly Subject[],
  times: readonly number[],
  accumulated: boolean,
): Table | undefined {
  const { space, graph, accuracy, settings, start = space.initial } = numerics;
  const { manager } = space;
  if (numerics.start === undefined && !hasOneStart(space)) return undefined;
  const ahead = graph.forward(manager.nonZero(start), space.reachable);
  const columns = subjects.map((subject) => columnOf(numerics, subject, ahead, accumulated));
  const solved = columns
    .flatMap((column) => [column?.own ?? [], column?.opposite ?? []].flat())
    .filter(({ weights }) => weights !== ZERO);
  const support = solved.reduce((all, { weights }) => manager.or(all, manager.nonZero(weights)), ZERO);
  if (support === ZERO || times.every((time) => time === 0)) return undefined;

  using part = numerics.subChain(graph.backward(support, ahead));
  const measures = solved.map(({ weights, floor }) => ({ weights: part.paged(weights), floor, accumulated }));
  const problem = { side: "left", start: part.index.toVector(start), times, measures } as const;
  const signed = [...columns.keys()].filter((at) => columns[at]?.opposite && !columns[at].isLabel);
  const { epsilon } = accuracy;
  const refinement = {
    subject: "gains and losses",
    first: epsilon,
    least: Math.min(epsilon, LEAST_EPSILON),
    monitor: settings.monitor,
  };
  return refine(refinement, (tolerance) => {
    const solvers = numerics.transientSolvers(part, { ...accuracy, epsilon: tolerance });
    const solution = solvers.measures(problem);
    const table: Table = (row, at) =>
      times[row] > 0 && columns[at]
        ? findingOf(columns[at], solved, solution, row, { ...solvers, accuracy })
        : undefined;
    const excessAt = (row: number): number[] =>
      signed.map((at) => table(row, at)).map((found) => (found ? excessOf(found) : 0));
    const excess = times.reduce((most, _, row) => Math.max(most, ...excessAt(row)), 0);
    return { result: table, excess, isUsable: true, isFinal: solution.warnings.length > 0 };
  });
}

/** Undefined for a subject that is faulty, so that its formula reports the fault. */
function columnOf(numerics: Numerics, subject: Subject, states: Diagram, withTransitions: boolean): Column | undefined {
  const { space, accuracy } = numerics;
  const { manager } = space;
  try {
    if ("items" in subject) {
      const [gains, losses] = gainsAndLosses(
        manager,
        manager.times(states, earningsOf(numerics, subject, withTransitions)),
      );
      return { isLabel: false, own: { weights: gains }, opposite: losses === ZERO ? undefined : { weights: losses } };
    }
    const weights = manager.and(states, space.evaluate(subject));
    const opposite = { weights: manager.without(states, weights), floor: complementFloor(accuracy) };
    return { isLabel: true, own: { weights }, opposite: accuracy.absolute ? undefined : opposite };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function findingOf(
  { isLabel, own, opposite }: Column,
  solved: readonly Measure[],
  { values, method, stats }: TransientSolution,
  row: number,
  { accuracy, errorOf }: TransientSolvers,
): Finding {
  const read = (measure: Measure): Reading => {
    const found = values[row][solved.indexOf(measure)];
    return found ? { value: found.value, error: errorOf(found.error.size) } : { value: 0, error: 0 };
  };
  let [reading, cancellation] = [read(own), 0];
  const other = opposite && read(opposite);
  if (other && isLabel && oneMinus(other).error < reading.error) reading = oneMinus(other);
  if (other && !isLabel)
    [reading, cancellation] = [calculate("minus", reading, other), Math.min(reading.value, other.value)];
  if (isLabel) reading = { value: Math.max(0, Math.min(1, reading.value)), error: reading.error };
  if (reading.error === 0) return { readings: [reading], kind: "bound", accuracy, method: "graph", stats: {} };
  // Each row is judged by itself, so the solver's warning that some value misses epsilon is not passed on.
  return { readings: [reading], kind: values[row][0].error.kind, accuracy, cancellation, method, stats };
}
