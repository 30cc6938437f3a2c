// A box grows at the faces through which the mass leaves, and as far as the decay of that mass suggests.
import { OutOfReachError } from "@sojourn/bdd";
import type { Box, Boxes, BoxTruncation, Face, Model, Range } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import type { Region, Shortfall } from "./region.js";

/** Where a face was before its latest move, and the mass that left through it. */
type History = ReadonlyMap<string, { readonly end: number; readonly defect: number }>;

const keyOf = ({ variable, side }: Face): string => `${variable} ${side}`;
const rangeOf = (box: Box, variable: number): Range => box.get(variable) as Range;

export function firstBox(boxes: Boxes, { variables }: Model): Region {
  const { firstReach, mostFirstStates } = tuning.truncation.box;
  const around = (reach: number): Box =>
    new Map(boxes.variables.map((at) => [at, [variables[at].initial - reach, variables[at].initial + reach]]));
  const ranges = { box: around(firstReach), core: around(0), hull: around(2 * firstReach) };
  return new BoxRegion(boxes, ranges, new Map(), mostFirstStates);
}

class BoxRegion implements Region {
  readonly kind = "box";
  readonly truncation: BoxTruncation;
  private readonly box: Box;

  constructor(
    private readonly boxes: Boxes,
    { box, core, hull }: Record<"box" | "core" | "hull", Box>,
    private readonly history: History,
    mostStates: number,
  ) {
    const steps = tuning.truncation.box.buildSteps;
    this.box = box;
    this.truncation = boxes.truncate(box, { core, hull, budget: { always: steps, wide: steps, unbounded: steps } });
    const { space, exits } = this.truncation;
    const states = Number(space.countStates(space.reachable));
    // A box without a sink will not grow, so it may be as large as any.
    if (states > (exits.length > 0 ? mostStates : tuning.truncation.box.mostStates))
      throw new OutOfReachError(`A box around the mass has ${states.toPrecision(2)} states.`, { reason: "size" });
  }

  grown(shortfall: Shortfall): Region {
    const { box, truncation } = this;
    const { faces, reached } = truncation;
    const moves = this.moves(shortfall);
    const history = new Map(this.history);
    faces.forEach((face, at) => {
      if (moves[at] > 0)
        history.set(keyOf(face), { end: rangeOf(box, face.variable)[face.side], defect: shortfall.defects[at] });
    });
    const shifted = (ranges: Box, margin: number): Box =>
      new Map(
        [...ranges].map(([variable, [low, high]]) => {
          const move = (side: number): number =>
            margin + (moves[faces.findIndex((face) => face.variable === variable && face.side === side)] ?? 0);
          return [variable, [low - move(0), high + move(1)]];
        }),
      );
    const ranges = { box: shifted(box, 0), core: box, hull: shifted(reached, 1) };
    return new BoxRegion(this.boxes, ranges, history, tuning.truncation.box.mostStates);
  }

  /** By exit, how far its face moves outwards. */
  private moves({ defects, aim, room }: Shortfall): number[] {
    const { rangeGrowth, growth, lastGrowth } = tuning.truncation.box;
    const { faces } = this.truncation;
    const share = (tuning.refinement.aim * aim) / faces.length;
    const isBlind = defects.every((defect) => defect <= share);
    const needs = faces.map((face, at) =>
      isBlind ? Infinity : defects[at] > share ? this.extrapolated(face, defects[at], share) : 0,
    );
    const growing = [...new Set(faces.filter((_, at) => needs[at] > 0).map(({ variable }) => variable))];
    const needOf = (variable: number): number[] => needs.filter((need, at) => need && faces[at].variable === variable);
    const factors = growing.map((one) => needOf(one).reduce((sum, need) => sum + need / this.widthOf(one), 1));
    const isLast = Math.max(...factors) <= rangeGrowth && factors.reduce((a, b) => a * b) <= Math.min(lastGrowth, room);
    const most = Math.min(rangeGrowth, Math.min(growth, room) ** (1 / growing.length)) - 1;
    return faces.map(({ variable, side }, at) => {
      if (needs[at] === 0) return 0;
      const limit = isLast ? Infinity : (most * this.widthOf(variable)) / needOf(variable).length;
      // A jump may lead far beyond the face.
      const jump = Math.abs(rangeOf(this.truncation.reached, variable)[side] - rangeOf(this.box, variable)[side]);
      return Math.max(jump, Math.ceil(Math.min(needs[at], limit)));
    });
  }

  /** The move that leaves the defect `aim`, if it decays geometrically. Most tails fall faster, so that is seldom too short. */
  private extrapolated(face: Face, defect: number, aim: number): number {
    const before = this.history.get(keyOf(face));
    if (!before || before.defect <= defect) return Infinity;
    const distance = Math.abs(rangeOf(this.box, face.variable)[face.side] - before.end);
    return (distance * Math.log(defect / aim)) / Math.log(before.defect / defect);
  }

  private widthOf(variable: number): number {
    const [[low, high], [least, greatest]] = [this.box, this.truncation.reached].map((box) => rangeOf(box, variable));
    return Math.min(high, greatest) - Math.max(low, least) + 1;
  }
}
