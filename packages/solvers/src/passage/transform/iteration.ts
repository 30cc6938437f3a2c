// The series L(s) = sum of alpha U'(s)^k u(s) of Guenther, Dingle, Bradley and Knottenbelt, "Truncation of passage time
// calculations in semi-Markov models". Their stopping rule looks only at the last term, which can be 0 long before the
// end. Here the 1-norm of the vector decides: no state's transform exceeds 1, so that norm bounds all that is to come,
// and an element that is dropped changes the sum by no more than its modulus.

import { OutOfReachError, pageOf } from "@sojourn/bdd";
import {
  COMPLEX_SIZE,
  SERIES_BUSY,
  SERIES_CURRENT,
  SERIES_CURRENT_PAGES,
  SERIES_DROPPED,
  SERIES_MULTIPLICATIONS,
  SERIES_NEXT,
  SERIES_NEXT_PAGES,
  SERIES_NORM,
  SERIES_SIZE,
  SERIES_STEPS,
  SERIES_SUM,
  SERIES_TABLE,
  SERIES_THRESHOLD,
  SERIES_TOLERANCE,
  STEP_OVERHEAD,
} from "../../../assembly/passage-layout.js";
import { type Monitor, tuning } from "../../core/index.js";
import type { Arena, Records, Vector } from "../../runtime/index.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";
import { COMPLEX_WORK, type Evaluation, type KernelValues, type TransformSolver } from "./solver.js";

export type Variant = "dense" | "sparse" | "truncated";

/** An error above this belongs to a series that diverges, which is an answer in itself. */
const DIVERGENT = 1e9;

/** The drop threshold with which a series begins, as a share of its tolerance. See assembly/passage.ts. */
function firstThreshold(variant: Variant): number {
  return { dense: -1, sparse: 0, truncated: tuning.passage.iteration.firstThreshold }[variant];
}

/** The vectors of one series, which serve one request after another. It is on one thread at a time. */
class Slot {
  /** The position in the batch of the request that it works on. */
  request: number | undefined;
  private readonly vector: Vector;
  private readonly pages: Uint32Array;
  private readonly table: Vector;
  private readonly addresses: (readonly [field: number, address: number])[];

  constructor(
    arena: Arena,
    private readonly kernel: SemiMarkovKernel,
    private readonly variant: Variant,
    private readonly record: DataView,
  ) {
    const [vector, spare] = [0, 1].map(() => arena.vector(2 * (kernel.size + 1)));
    const [pages, sparePages] = [0, 1].map(() => arena.words(2 * Math.ceil(kernel.index.pageStarts.length / 64)));
    [this.vector, this.pages, this.table] = [vector, pages, arena.vector(4 * kernel.distributions.length)];
    this.addresses = [
      [SERIES_CURRENT, vector.byteOffset],
      [SERIES_NEXT, spare.byteOffset],
      [SERIES_CURRENT_PAGES, pages.byteOffset],
      [SERIES_NEXT_PAGES, sparePages.byteOffset],
      [SERIES_TABLE, this.table.byteOffset],
    ];
  }

  get isBusy(): boolean {
    return this.record.getUint32(SERIES_BUSY, true) !== 0;
  }

  get evaluation(): Evaluation {
    return {
      re: this.get(SERIES_SUM),
      im: this.get(SERIES_SUM + 8),
      error: this.get(SERIES_DROPPED),
      multiplications: this.get(SERIES_MULTIPLICATIONS),
      steps: this.get(SERIES_STEPS),
    };
  }

  begin({ states, weights }: Start, { complements, tolerance }: KernelValues): void {
    const { record, table } = this;
    for (const [field, address] of this.addresses) record.setUint32(field, address, true);
    record.setUint32(SERIES_BUSY, 1, true);
    for (let field = SERIES_SUM; field < SERIES_SIZE; field += 8) record.setFloat64(field, 0, true);
    record.setFloat64(SERIES_NORM, 1, true);
    record.setFloat64(SERIES_TOLERANCE, tolerance, true);
    record.setFloat64(SERIES_THRESHOLD, firstThreshold(this.variant) * tolerance, true);
    for (const [delay, { re, im }] of complements.entries()) table.set([1 - re, -im, im, 1 - re], 4 * delay);
    for (const [position, state] of states.entries()) {
      const page = pageOf(this.kernel.index.pageStarts, state);
      this.vector[2 * state] = weights[position];
      this.pages[page >> 5] |= 1 << (page & 31);
    }
  }

  /** Refuses a series that would take hours if its norm went on falling as it has. */
  requireProgress(): void {
    const steps = this.get(SERIES_STEPS);
    const { forecastWork, forecastSteps, pointsPerAnswer } = tuning.passage.iteration;
    const work = this.get(SERIES_MULTIPLICATIONS) + STEP_OVERHEAD * steps;
    // The norm of a complex vector is overrated by up to the root of 2, so a slow start can look like none.
    const done = Math.max(Math.log(this.get(SERIES_NORM)) / Math.log(this.get(SERIES_TOLERANCE)), 0.01);
    const forecast = (pointsPerAnswer * COMPLEX_WORK * work) / done;
    if (work < forecastWork || steps < forecastSteps || forecast < tuning.work.limit) return;
    throw new OutOfReachError(
      `The passage takes too many transitions by this time: after ${steps.toLocaleString("en-US")} steps, one Laplace ` +
        "point is far from done.",
      { reason: "work", method: this.variant, alternatives: ["auto"] },
    );
  }

  private get(field: number): number {
    return this.record.getFloat64(field, true);
  }
}

/** Sums the series of as many requests at once as there are threads, or as fit in memory. */
export class Iteration implements TransformSolver {
  private readonly arena: Arena;
  private readonly records: Records;
  private readonly slots: Slot[] = [];

  constructor(
    private readonly kernel: SemiMarkovKernel,
    readonly method: Variant,
    private readonly monitor?: Monitor,
  ) {
    const { workspace, size } = kernel;
    workspace.require(4, size + 1);
    using arena = workspace.arena();
    const count = Math.max(1, Math.min(workspace.pool.threads, Math.floor(workspace.roomFor(size + 1) / 5)));
    const { buffer, byteOffset } = arena.records(SERIES_SIZE * count);
    this.records = new DataView(buffer, byteOffset, SERIES_SIZE * count);
    for (let slot = 0; slot < count; slot++) {
      this.slots.push(
        new Slot(arena, kernel, method, new DataView(buffer, byteOffset + SERIES_SIZE * slot, SERIES_SIZE)),
      );
    }
    this.arena = arena.move();
  }

  /** Whether a series was given up for its length. */
  static isCutShort({ error }: Evaluation, { tolerance }: KernelValues): boolean {
    return error > 2 * tolerance && error < DIVERGENT;
  }

  evaluate(start: Start, requests: readonly KernelValues[], mostSteps = Number.POSITIVE_INFINITY): Evaluation[] {
    const evaluations = new Array<Evaluation>(requests.length);
    try {
      for (let begun = 0, done = 0; done < requests.length; ) {
        for (const slot of this.slots) {
          if (slot.request !== undefined || begun === requests.length) continue;
          slot.begin(start, requests[begun]);
          slot.request = begun++;
        }
        this.advance(mostSteps);
        for (const slot of this.slots) {
          if (slot.request === undefined) continue;
          if (slot.isBusy) slot.requireProgress();
          else {
            evaluations[slot.request] = slot.evaluation;
            slot.request = undefined;
            done++;
          }
        }
        this.monitor?.progress({ phase: "evaluating the transform", fraction: done / requests.length });
      }
    } catch (error) {
      // One last step empties the slots for the next batch.
      this.advance(0);
      for (const slot of this.slots) slot.request = undefined;
      throw error;
    }
    return evaluations;
  }

  sensitivity(): number {
    return Infinity;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private advance(mostSteps: number): void {
    const { workspace, pages, index, size, entries } = this.kernel;
    const { slice, typicalSteps } = tuning.passage.iteration;
    const job = { units: this.slots.length, cost: this.slots.length * Math.min(slice, typicalSteps * entries) };
    workspace.kernels.advanceSeries(job, {
      batch: this.records,
      pages,
      pageCount: index.pageStarts.length - 1,
      sink: COMPLEX_SIZE * size,
      mostSteps,
      slice,
    });
  }
}
