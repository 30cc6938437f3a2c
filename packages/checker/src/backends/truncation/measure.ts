// A number that growing truncations are to give, and what one of them shows of it.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { greatestComparand, isExpression, type Model, operandsOf, type Range, type StateSpace } from "@sojourn/models";
import { type Accuracy, tuning, weakest } from "@sojourn/solvers";
import { type Deferred, once, type Reading, type SolveLog } from "../../core/index.js";
import type { Context } from "../diagrams/context.js";
import { longRunProbability } from "../diagrams/long-run.js";
import { extreme, greatest, type Quantity } from "../diagrams/quantity.js";
import { earningsOf } from "../diagrams/rewards.js";
import { contextOf, type Round } from "./round.js";
import { type Aspect, horizonOf, isLongRun, type Leaf, split } from "./split.js";

export interface Enclosure {
  /** The value on the truncation. */
  readonly reading: Reading;
  /** By exit, the mass that is lost through it; then what is lost otherwise, if anything. */
  readonly defects: readonly Reading[];
  /** What a unit of lost mass can add. */
  readonly range: Range;
  /** What it is taken to add at most, where that range has no end. */
  readonly scale: number;
  readonly log: SolveLog;
}

export interface Measure {
  /** It says what a defect that does not fall means. `eventual` is an until without a time, or a total reward. */
  readonly kind: "timed" | "eventual" | "reach" | "longRun" | "other";
  /** The time within which mass is lost. */
  readonly horizon: number;
  readonly accuracy: Accuracy;
  /** Where the value lies by its nature. */
  readonly domain?: Range;
  /** If it is only compared: the numbers that it is compared with. */
  readonly thresholds?: readonly number[];
  /** Of the model and the formula. Up to there, mass that has left may be turned back. */
  readonly greatestComparand: Deferred<number>;
  /** A defect far below `resolution` need not be told from 0. */
  pose(round: Round, resolution: number): Deferred<Enclosure>;
}

/** For a defect. Its solve has the same key as that of a value, so one pass gives both. */
function defectContext(context: Context, resolution: number, exits: number): Context {
  const { epsilon, absolute } = context.accuracy;
  // Each exit has a defect and a border, and the undecided states are one more.
  const tolerance = (tuning.refinement.aim * resolution) / (2 * exits + 1);
  const own = contextOf(context.numerics, absolute ? { absolute, epsilon: tolerance } : context.accuracy);
  // A floor is a probability, and has to stay below 1.
  return absolute ? own : { ...own, floor: Math.min(tolerance / epsilon, 1 / 2) };
}

function kindOf(leaf: Leaf): Measure["kind"] {
  if (!operandsOf(leaf).every(isExpression)) return "other";
  if (leaf.kind === "steady" || isLongRun(leaf)) return "longRun";
  if (horizonOf(leaf) < Infinity) return "timed";
  const { kind } = leaf.path;
  if (kind === "until" || kind === "total") return "eventual";
  return kind === "reach" ? "reach" : "other";
}

interface LeafOptions {
  readonly accuracy: Accuracy;
  readonly aspect?: Aspect;
  /** The states in which it is taken, at its greatest. Default: the initial one. */
  readonly startsIn?: (space: StateSpace) => Diagram;
}

export function leafMeasure(model: Model, leaf: Leaf, options: LeafOptions): Measure {
  const { accuracy, aspect = { as: "side", complement: false }, startsIn = ({ initial }) => initial } = options;
  const kind = kindOf(leaf);
  return {
    kind,
    horizon: kind === "other" ? Infinity : horizonOf(leaf),
    accuracy,
    domain: leaf.kind === "reward" ? undefined : [0, 1],
    greatestComparand: once(() => greatestComparand(model, operandsOf(leaf).filter(isExpression))),
    pose(round, resolution) {
      const { sink, exits } = round.truncation;
      const { numerics, borders = [] } = kind === "longRun" ? round.confined() : { numerics: round.numerics };
      // The other half of the error is for the lost mass.
      const context = contextOf(numerics, { ...accuracy, epsilon: accuracy.epsilon / 2 });
      const initial = startsIn(numerics.space);
      const { values, undecided, defectInto, range } = split(context, sink, leaf, aspect, initial);
      const inner = defectContext(context, resolution, exits.length);
      const defects = [...exits, undecided].map((states) => defectInto(states, inner));
      // As many states again as the region has are taken to lie outside it, each as likely as one at its border.
      const edge = defectContext(context, resolution / round.width, exits.length);
      const shares = borders.map((border) => longRunProbability(edge, border).solve(edge, initial, false));
      const read = (quantity: Deferred<Quantity>): Reading => extreme(context.manager, "max", quantity(), initial);
      return () => {
        const reading = read(values);
        const total = defects.map(read).map(({ value, error }, at) => {
          const share = shares[at] ? read(shares[at]) : { value: 0, error: 0 };
          return { value: value + round.width * share.value, error: error + round.width * share.error };
        });
        const isConfined = borders.some((border) => border !== ZERO);
        const { log } = context;
        log.kind = weakest(log.kind, inner.log.kind);
        const proved: Range = isConfined ? [-Infinity, Infinity] : range;
        const scale = proved[1] - proved[0] < Infinity ? 0 : scaleOf(leaf, round, reading);
        return { reading, defects: total, range: proved, scale, log };
      };
    },
  };
}

function scaleOf(leaf: Leaf, { numerics, width }: Round, { value }: Reading): number {
  if (leaf.kind !== "reward") return 1;
  const { path, structure } = leaf;
  if (path.kind === "reach" || path.kind === "total") return width * (Math.abs(value) || 1);
  const { manager } = numerics.space;
  const earnings = earningsOf(numerics, structure, path.kind !== "instantaneous");
  const most = greatest(manager, manager.map(earnings, Math.abs)) || 1;
  return path.kind === "longRun" ? most : width * most * (path.kind === "accumulated" ? path.time : 1);
}
