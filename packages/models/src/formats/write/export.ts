import { OutOfReachError } from "@sojourn/bdd";
import type { Model, RewardStructure } from "../../ir/model.js";
import { listOf } from "../../ir/names.js";
import { semantics } from "../../ir/semantics.js";
import { InputError } from "../../ir/source.js";
import { janiLines } from "../../jani/write.js";
import type { StateSpace } from "../../symbolic/state-space.js";
import { splitName } from "../file-names.js";
import {
  chainDrawingLines,
  diagramDrawingLines,
  type Lines,
  labelLines,
  matrixMarketLines,
  stateLines,
  stateRewardLines,
  transitionLines,
  transitionRewardLines,
} from "./writers.js";

export interface ExportedFile {
  readonly name: string;
  /** Without line ends, and made as they are read. The state space's manager must not collect in the meantime. */
  readonly lines: Iterable<string>;
}

type Format = { readonly holdsRates?: true } & (
  | { write(space: StateSpace): Lines }
  | { writeEach(space: StateSpace, structure: RewardStructure): Lines }
);

const formats: Readonly<Record<string, Format>> = {
  ".tra": { write: transitionLines, holdsRates: true },
  ".sta": { write: stateLines },
  ".lab": { write: labelLines },
  ".srew": { writeEach: stateRewardLines },
  ".trew": { writeEach: transitionRewardLines, holdsRates: true },
  ".mtx": { write: matrixMarketLines, holdsRates: true },
  ".dot": { write: chainDrawingLines },
};

const JANI = ".jani";
/** A drawing with this in its name shows the decision diagram. */
const DIAGRAM_MARK = /\.dd\b[^/\\]*$/i;
/** PRISM numbers states with 32-bit integers, and a file of more would take hours and terabytes. */
const MAX_STATES = 2n ** 31n - 1n;

/** Throws an `InputError` unless the name has the extension of a format that can be written. */
export function checkExportName(name: string): void {
  const kinds = [...Object.keys(formats), JANI];
  if (kinds.includes(splitName(name).kind)) return;
  throw new InputError(`cannot tell the format of ${name}; its name must end in ${listOf(kinds, "or")}`);
}

/** What goes under a file name, by its extension: one file, but `x1.srew`, `x2.srew`, ... for several structures. */
export function exportFiles(space: StateSpace, name: string): ExportedFile[] {
  checkExportName(name);
  const { stem, extension, kind } = splitName(name);
  if (kind === ".dot" && DIAGRAM_MARK.test(stem)) return [{ name, lines: diagramDrawingLines(space) }];
  const ofModel = exportModel(space.model, name);
  if (ofModel) return ofModel;
  const format = formats[kind];
  const { type, rewards } = space.model;
  if (format.holdsRates && semantics[type].hasDelays) {
    throw new InputError(`a ${kind} file describes a ctmc or a dtmc, and has no place for the delays of an smp`);
  }
  const states = space.countStates(space.reachable);
  if (states > MAX_STATES)
    throw new OutOfReachError(`${states} states are too many for a ${kind} file, which may have ${MAX_STATES}`, {
      reason: "size",
    });
  if ("write" in format) return [{ name, lines: format.write(space) }];
  if (rewards.length === 0) throw new InputError(`the model has no rewards to write to a ${kind} file`);
  return rewards.map((structure, index) => ({
    name: rewards.length === 1 ? name : `${stem}${index + 1}${extension}`,
    lines: format.writeEach(space, structure),
  }));
}

/** Undefined unless the format holds the model itself, and so needs no state space. */
export function exportModel(model: Model, name: string): ExportedFile[] | undefined {
  const { stem, kind } = splitName(name);
  if (kind !== JANI) return undefined;
  if (model.modules.length > 0) return [{ name, lines: janiLines(model, stem.replace(/^.*[/\\]/, "")) }];
  throw new InputError(
    "a JANI file describes a model by its commands, and a listed chain has none; write .tra or .mtx",
  );
}
