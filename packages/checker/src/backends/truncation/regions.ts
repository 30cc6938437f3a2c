// Which kind of region a truncation takes. Boxes give tiles, which are quick; explored states follow any shape.
import { OutOfReachError } from "@sojourn/bdd";
import { Boxes, semantics } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { firstBox } from "./box-region.js";
import { firstExplored } from "./explored-region.js";
import type { Region, RegionContext, Shortfall } from "./region.js";

/** The regions of one model and one condition to stop at, from small to large. */
export class Regions {
  private latest: Region | undefined;
  /** The first region of each kind that has not been tried. */
  private readonly untried: (() => Region)[];

  constructor(private readonly context: RegionContext) {
    const { model } = context;
    const boxes = new Boxes(model, context, tuning.truncation.box.fewValues);
    const count = boxes.variables.length;
    const box = [() => firstBox(boxes, model)];
    const explored = semantics[model.type].hasDelays ? [] : [() => firstExplored(context)];
    this.untried = count <= tuning.truncation.box.mostVariables ? [...box, ...explored] : [...explored, ...box];
  }

  /** A larger region than the latest; or the first of a kind, if there is none or it cannot grow. */
  next(shortfall?: Shortfall): Region {
    const { latest } = this;
    try {
      this.latest = latest && shortfall ? latest.grown(shortfall) : this.untried[0]();
      return this.latest;
    } catch (error) {
      if (error instanceof OutOfReachError && this.giveUp(error)) return this.next();
      throw error;
    }
  }

  /** Leaves the present kind, if there is another. */
  giveUp({ message }: OutOfReachError): boolean {
    if (this.untried.length === 1) return false;
    const reason = `${message[0].toLowerCase()}${message.slice(1)}`.replace(/\.$/, "");
    this.context.monitor.explain({ event: "left", subject: this.latest?.kind ?? "the first truncation", reason });
    this.untried.shift();
    this.latest = undefined;
    return true;
  }
}
