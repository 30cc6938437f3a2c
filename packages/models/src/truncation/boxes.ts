// A region on the diagrams: a range for each wide variable. It is the model with one more conjunct in every guard.
import { type Diagram, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Range } from "../explicit/magnitudes.js";
import { compose } from "../ir/composition.js";
import { all, negation } from "../ir/expressions.js";
import type { Expression, Model } from "../ir/model.js";
import { binary, literal } from "../ir/terms.js";
import { buildGuided } from "../symbolic/build.js";
import { Domain, exactRange } from "../symbolic/domain.js";
import type { BuildBudget } from "../symbolic/exploration.js";
import { literalValues } from "../symbolic/first-guess.js";
import { orderVariables } from "../symbolic/order.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { overriding, type Truncation, type TruncationOptions } from "./truncation.js";

/** By the index of a variable. */
export type Box = ReadonlyMap<number, Range>;

export interface Face {
  readonly variable: number;
  /** The end of the range: 0 is low, and 1 is high. */
  readonly side: 0 | 1;
}

export interface BoxTruncation extends Truncation {
  /** For each exit. */
  readonly faces: readonly Face[];
  /** The values that occur, in the sink too. */
  readonly reached: Box;
}

export class Boxes {
  /** Those that a box bounds. */
  readonly variables: readonly number[];
  /** Of the model as it is: the guards of a box would tie every variable to every other. */
  private readonly order: readonly number[];

  constructor(
    private readonly model: Model,
    private readonly options: TruncationOptions,
    /** A variable with no more values than this is left whole. */
    fewValues: number,
  ) {
    const literals = literalValues(model);
    this.variables = model.variables.flatMap(({ low, high }, at) => (high - low < fewValues || literals[at] ? [] : at));
    this.order = orderVariables(model, compose(model));
  }

  /** `hull` is a guess at the values that will occur, in the sink too. */
  truncate(box: Box, { core, hull, budget }: { core: Box; hull: Box; budget: BuildBudget }): BoxTruncation {
    const { model, order, options } = this;
    const { stop, onWork } = options;
    const moves = all([this.inside(box), ...(stop ? [negation(stop)] : [])]);
    const modules = model.modules.map((module) => ({
      ...module,
      commands: module.commands.map((command) => ({
        ...command,
        guard: { ...all([moves, command.guard]), place: command.guard.place },
      })),
    }));
    const domains = model.variables.map((variable, at) => {
      const [range, { low, high }] = [hull.get(at), exactRange(variable)];
      return range && Domain.between(Math.max(low, range[0]), Math.min(high, range[1]));
    });
    const built = buildGuided({ ...model, modules }, options, { order, domains, budget, onWork });
    const { manager } = built;
    const outside = manager.without(built.reachable, built.evaluate(this.inside(box)));
    const sink = stop ? manager.without(outside, built.evaluate(stop, outside)) : outside;
    const [faces, exits]: [Face[], Diagram[]] = [[], []];
    let rest = sink;
    for (const [variable, range] of box) {
      for (const side of [0, 1] as const) {
        const exit = manager.without(rest, built.evaluate(this.within({ variable, side }, range[side]), rest));
        if (exit === ZERO) continue;
        faces.push({ variable, side });
        exits.push(exit);
        rest = manager.without(rest, exit);
      }
    }
    const space = overriding(built, {
      model,
      // The warning about deadlocks comes last.
      warnings: built.deadlocks === ZERO ? built.warnings : built.warnings.slice(0, -1),
      rewards(structure) {
        const rewards = built.rewards(structure);
        return { ...rewards, state: manager.without(rewards.state, sink) };
      },
    });
    const reached = new Map(this.variables.map((variable) => [variable, this.rangeIn(built, variable)]));
    const extent = Math.max(0, ...[...reached.values()].flat().map(Math.abs));
    return { space, sink, exits, faces, reached, extent, core: built.evaluate(this.inside(core)) };
  }

  private rangeIn(space: StateSpace, variable: number): Range {
    const { manager, layout } = space;
    const field = layout.find((one) => one.variable === variable) as StateSpace["layout"][number];
    // Codes ascend with the values, so an extreme has the same bit for as long as it can.
    const extreme = (wish: 0 | 1): number => {
      let states = space.reachable;
      for (let bit = field.firstBit; bit < field.firstBit + field.bits; bit++) {
        const isSet = manager.variable(sourceLevel(bit));
        const wished = wish ? manager.and(states, isSet) : manager.without(states, isSet);
        if (wished !== ZERO) states = wished;
      }
      const [values] = space.valuations(states);
      return values[variable];
    };
    return [extreme(0), extreme(1)];
  }

  private inside(box: Box): Expression {
    return all(
      [...box].flatMap(([variable, range]) =>
        ([0, 1] as const).map((side) => this.within({ variable, side }, range[side])),
      ),
    );
  }

  private within({ variable: index, side }: Face, end: number): Expression {
    const { place } = this.model.variables[index];
    const operands: Expression[] = [literal("int", end, place), { kind: "variable", type: "int", index, place }];
    return binary("lessOrEqual", side ? operands.reverse() : operands, "bool", place) as Expression;
  }
}
