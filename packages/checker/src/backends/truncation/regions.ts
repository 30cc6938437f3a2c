// Which kind of region a truncation takes. Boxes give tiles, which are quick; explored states follow any shape.
import { OutOfReachError } from "@sojourn/bdd";
import { Boxes, semantics } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { firstBox } from "./box-region.js";
import { firstExplored } from "./explored-region.js";
import type { Leak, Region, RegionContext } from "./region.js";

/** The regions of one model and one condition to stop at, from small to large. */
export class Regions {
  latest: Region | undefined;
  /** The first region of each kind that has not been tried. */
  private readonly untried: (() => Region)[];

  constructor(private readonly context: RegionContext) {
    const { model } = context;
    const boxes = new Boxes(model, context);
    const count = boxes.variables.length;
    const box = count > 0 ? [() => firstBox(boxes, model)] : [];
    const explored = semantics[model.type].hasDelays ? [] : [() => firstExplored(context)];
    this.untried = count <= tuning.truncation.box.mostVariables ? [...box, ...explored] : [...explored, ...box];
  }

  /** Without a leak, the latest region will do. */
  next(leak?: Leak): Region {
    const { latest } = this;
    try {
      this.latest = latest ? (leak ? latest.grown(leak) : latest) : this.firstOfKind();
      return this.latest;
    } catch (error) {
      this.giveUp(error);
      return this.next();
    }
  }

  /** Leaves the present kind for the next. Throws the error if it is no refusal, or if there is no other kind. */
  giveUp(error: unknown): void {
    if (!(error instanceof OutOfReachError) || this.untried.length <= 1) throw error;
    const reason = `${error.message[0].toLowerCase()}${error.message.slice(1)}`.replace(/\.$/, "");
    this.context.monitor.explain({ event: "left", subject: this.latest?.kind ?? "the first truncation", reason });
    this.untried.shift();
    this.latest = undefined;
  }

  private firstOfKind(): Region {
    const [first] = this.untried;
    if (first) return first();
    throw new OutOfReachError("The model has no variable that a truncation could bound.", { reason: "inapplicable" });
  }
}
