// The series L(s) = sum of alpha U'(s)^k u(s) of Guenther, Dingle, Bradley and Knottenbelt, "Truncation of passage time
// calculations in semi-Markov models". Their stopping rule looks only at the last term, which can be 0 long before the
// end. Here the 1-norm of the vector decides: no state's transform exceeds 1, so that norm bounds all that is to come,
// and an element that is dropped changes the sum by no more than its modulus.

import { OutOfReachError, pageOf } from "@sojourn/bdd";
import {
  COMPLEX_SIZE,
  LANE_BUSY,
  LANE_CURRENT,
  LANE_CURRENT_PAGES,
  LANE_DROPPED,
  LANE_MULTIPLICATIONS,
  LANE_NEXT,
  LANE_NEXT_PAGES,
  LANE_NORM,
  LANE_SIZE,
  LANE_STEPS,
  LANE_SUM,
  LANE_TABLE,
  LANE_THRESHOLD,
  LANE_TOLERANCE,
  STEP_OVERHEAD,
} from "../../assembly/passage-layout.js";
import type { Monitor } from "../core/index.js";
import type { Arena, Records, Vector } from "../runtime/index.js";
import type { Evaluation, Evaluator, Request, Start } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

/** By variant, the threshold with which a series begins, as a share of its tolerance. See assembly/passage.ts. */
const FIRST_THRESHOLD = { dense: -1, sparse: 0, truncated: 1e-4 };
export type Variant = keyof typeof FIRST_THRESHOLD;

/** The multiplications after which a lane reports back: some tens of milliseconds. */
const SLICE = 2e7;
/** The steps of a typical series, to judge whether a batch is worth sharing. */
const TYPICAL_STEPS = 30;
/** After this much work, some seconds, the speed of a series can be told. */
const TRIAL_WORK = 2e9;
/** Several minutes for one point, and an answer needs a hundred. */
const MOST_WORK = 2e11;

/** The state of one series. A lane is on one thread at a time. */
class Lane {
  /** The position in the batch of the request that it works on. */
  request: number | undefined;
  private readonly vector: Vector;
  private readonly pages: Uint32Array;
  private readonly table: Vector;
  private readonly addresses: (readonly [field: number, address: number])[];

  constructor(
    arena: Arena,
    private readonly matrix: StepMatrix,
    private readonly record: DataView,
  ) {
    const [vector, spare] = [0, 1].map(() => arena.vector(2 * (matrix.size + 1)));
    const [pages, sparePages] = [0, 1].map(() => arena.words(2 * Math.ceil(matrix.index.pageStarts.length / 64)));
    [this.vector, this.pages, this.table] = [vector, pages, arena.vector(4 * matrix.laws.length)];
    this.addresses = [
      [LANE_CURRENT, vector.byteOffset],
      [LANE_NEXT, spare.byteOffset],
      [LANE_CURRENT_PAGES, pages.byteOffset],
      [LANE_NEXT_PAGES, sparePages.byteOffset],
      [LANE_TABLE, this.table.byteOffset],
    ];
  }

  get isBusy(): boolean {
    return this.record.getUint32(LANE_BUSY, true) !== 0;
  }

  get evaluation(): Evaluation {
    return {
      re: this.get(LANE_SUM),
      im: this.get(LANE_SUM + 8),
      error: this.get(LANE_DROPPED),
      multiplications: this.get(LANE_MULTIPLICATIONS),
      steps: this.get(LANE_STEPS),
    };
  }

  begin({ states, weights }: Start, { complements, tolerance }: Request, variant: Variant): void {
    const { record, table } = this;
    for (const [field, address] of this.addresses) record.setUint32(field, address, true);
    record.setUint32(LANE_BUSY, 1, true);
    for (let field = LANE_SUM; field < LANE_SIZE; field += 8) record.setFloat64(field, 0, true);
    record.setFloat64(LANE_NORM, 1, true);
    record.setFloat64(LANE_TOLERANCE, tolerance, true);
    record.setFloat64(LANE_THRESHOLD, FIRST_THRESHOLD[variant] * tolerance, true);
    for (const [delay, { re, im }] of complements.entries()) table.set([1 - re, -im, im, 1 - re], 4 * delay);
    for (const [position, state] of states.entries()) {
      const page = pageOf(this.matrix.index.pageStarts, state);
      this.vector[2 * state] = weights[position];
      this.pages[page >> 5] |= 1 << (page & 31);
    }
  }

  /** Refuses a series that would take hours if its norm went on falling as it has. */
  requireProgress(): void {
    const steps = this.get(LANE_STEPS);
    const work = this.get(LANE_MULTIPLICATIONS) + STEP_OVERHEAD * steps;
    const done = Math.log(this.get(LANE_NORM)) / Math.log(this.get(LANE_TOLERANCE));
    // The norm of a complex vector is overrated by up to the root of 2, so a slow start can look like none.
    if (work < TRIAL_WORK || work < MOST_WORK * Math.max(done, 0.01) || steps < TYPICAL_STEPS ** 2) return;
    throw new OutOfReachError(
      `The passage takes too many transitions: after ${steps.toLocaleString("en-US")} steps, one Laplace point is far ` +
        "from done. Ask for earlier times, or try --method elimination if the model is small.",
    );
  }

  private get(field: number): number {
    return this.record.getFloat64(field, true);
  }
}

/** Sums the series of as many requests at once as there are threads, or as fit in memory. */
export class Iteration implements Evaluator {
  private readonly arena: Arena;
  private readonly records: Records;
  private readonly lanes: Lane[] = [];

  constructor(
    private readonly matrix: StepMatrix,
    private readonly variant: Variant,
  ) {
    const { workspace, size } = matrix;
    workspace.require(4, size + 1);
    using arena = workspace.arena();
    const count = Math.max(1, Math.min(workspace.pool.threads, Math.floor(workspace.roomFor(size + 1) / 5)));
    const { buffer, byteOffset } = arena.records(LANE_SIZE * count);
    this.records = new DataView(buffer, byteOffset, LANE_SIZE * count);
    for (let lane = 0; lane < count; lane++) {
      this.lanes.push(new Lane(arena, matrix, new DataView(buffer, byteOffset + LANE_SIZE * lane, LANE_SIZE)));
    }
    this.arena = arena.move();
  }

  /** A series that is heading for more than `mostSteps` is given up, and keeps its true error. */
  evaluate(
    start: Start,
    requests: readonly Request[],
    monitor?: Monitor,
    mostSteps = Number.POSITIVE_INFINITY,
  ): Evaluation[] {
    const evaluations = new Array<Evaluation>(requests.length);
    try {
      for (let begun = 0, done = 0; done < requests.length; ) {
        for (const lane of this.lanes) {
          if (lane.request !== undefined || begun === requests.length) continue;
          lane.begin(start, requests[begun], this.variant);
          lane.request = begun++;
        }
        this.advance(mostSteps);
        for (const lane of this.lanes) {
          if (lane.request === undefined) continue;
          if (lane.isBusy) lane.requireProgress();
          else {
            evaluations[lane.request] = lane.evaluation;
            lane.request = undefined;
            done++;
          }
        }
        monitor?.progress({ phase: "evaluating the transform", fraction: done / requests.length });
      }
    } catch (error) {
      // One last step empties the lanes for the next batch.
      this.advance(0);
      for (const lane of this.lanes) lane.request = undefined;
      throw error;
    }
    return evaluations;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private advance(mostSteps: number): void {
    const { workspace, pages, index, size, entries } = this.matrix;
    const job = { units: this.lanes.length, cost: this.lanes.length * Math.min(SLICE, TYPICAL_STEPS * entries) };
    workspace.kernels.advance(job, {
      lanes: this.records,
      pages,
      pageCount: index.pageStarts.length - 1,
      sink: COMPLEX_SIZE * size,
      mostSteps,
      slice: SLICE,
    });
  }
}
