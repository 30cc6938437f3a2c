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
  readonly losses: readonly Reading[];
  /** What a unit of lost mass can add. */
  readonly range: Range;
  /** What it is taken to add at most, where that range has no end. */
  readonly scale: number;
  readonly log: SolveLog;
}

export interface Measure {
  /** What it means if the lost mass does not fall. */
  readonly nature: "timed" | "eventual" | "reach" | "longRun" | "nested";
  /** The time within which mass is lost. */
  readonly horizon: number;
  readonly accuracy: Accuracy;
  /** Where the value lies by its nature. */
  readonly domain?: Range;
  /** If it is only compared: the numbers that it is compared with. */
  readonly thresholds?: readonly number[];
  /** For an eventual one: up to this extent, mass that has left may be turned back. */
  readonly landmark?: Deferred<number>;
  /** A loss far below `aim` need not be resolved. */
  pose(round: Round, aim: number): Deferred<Enclosure>;
}

/** For a loss. Its solve has the same key as that of a value, so one pass gives both. */
function lossContext(context: Context, aim: number, exits: number): Context {
  const { epsilon, absolute } = context.accuracy;
  const tolerance = (tuning.refinement.aim * aim) / (2 * exits + 2);
  const own = contextOf(context.numerics, absolute ? { absolute, epsilon: tolerance } : context.accuracy);
  return absolute ? own : { ...own, floor: Math.min(tolerance / epsilon, 1 / 2) };
}

function natureOf(leaf: Leaf): Measure["nature"] {
  if (!operandsOf(leaf).every(isExpression)) return "nested";
  if (leaf.kind === "steady" || isLongRun(leaf)) return "longRun";
  if (horizonOf(leaf) < Infinity) return "timed";
  return leaf.path.kind === "until" || leaf.path.kind === "total"
    ? "eventual"
    : leaf.path.kind === "reach"
      ? "reach"
      : "nested";
}

interface LeafOptions {
  readonly accuracy: Accuracy;
  readonly aspect?: Aspect;
  /** The states in which it is taken, at its greatest. Default: the initial one. */
  readonly startsIn?: (space: StateSpace) => Diagram;
}

export function leafMeasure(model: Model, leaf: Leaf, options: LeafOptions): Measure {
  const { accuracy, aspect = { as: "side", complement: false }, startsIn = ({ initial }) => initial } = options;
  const nature = natureOf(leaf);
  return {
    nature,
    horizon: nature === "nested" ? Infinity : horizonOf(leaf),
    accuracy,
    domain: leaf.kind === "reward" ? undefined : [0, 1],
    landmark: once(() => greatestComparand(model, operandsOf(leaf).filter(isExpression))),
    pose(round, aim) {
      const { sink, exits } = round.truncation;
      const { numerics, borders = [] } = nature === "longRun" ? round.confined() : { numerics: round.numerics };
      // The other half of the error is for the lost mass.
      const context = contextOf(numerics, { ...accuracy, epsilon: accuracy.epsilon / 2 });
      const initial = startsIn(numerics.space);
      const { values, undecided, lossTo, range } = split(context, sink, leaf, aspect, initial);
      const inner = lossContext(context, aim, exits.length);
      const losses = [...exits, undecided].map((states) => lossTo(states, inner));
      // As many states again as the region has are taken to lie outside it, each as likely as one at its border.
      const edge = lossContext(context, aim / round.width, exits.length);
      const shares = borders.map((border) => longRunProbability(edge, border).solve(edge, initial, false));
      const read = (quantity: Deferred<Quantity>): Reading => extreme(context.manager, "max", quantity(), initial);
      return () => {
        const reading = read(values);
        const total = losses.map(read).map(({ value, error }, at) => {
          const share = shares[at] ? read(shares[at]) : { value: 0, error: 0 };
          return { value: value + round.width * share.value, error: error + round.width * share.error };
        });
        const isConfined = borders.some((border) => border !== ZERO);
        const { log } = context;
        log.kind = weakest(log.kind, inner.log.kind);
        const proved: Range = isConfined ? [-Infinity, Infinity] : range;
        const scale = proved[1] - proved[0] < Infinity ? 0 : scaleOf(leaf, round, reading);
        return { reading, losses: total, range: proved, scale, log };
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
