// No one method is quickest from the start to a distant horizon. Near a steady state Krylov strides grow without limit,
// while in the beginning they are the slowest way of all.
import { Legs } from "../adaptive/legs.js";
import { Krylov, krylovFits, krylovStrideWork } from "../expm/krylov.js";
import { roundingPace, type Stride, type Strider } from "../expm/marching.js";
import { type Chain, contractedNorm } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { MOST_WORK, PATIENCE } from "../uniformization/series.js";
import type { Evolution } from "./problem.js";
import type { ResolventTrials } from "./trials.js";

/** Krylov is first tried after the work of this many of its strides, and again when the work has grown by the factor. */
const FIRST_TRY = 4;
const TRY_GROWTH = 2;
/** While the end is far, the opening keeps at least this share of the work. */
const CONTEST_SHARE = 0.4;
/** A leg aims this far beyond the next try, so that no short one is needed to get there. */
const OVERSHOOT = 1.2;
/** A series that is worth fewer Krylov strides than this is quicker in one piece than in legs with tries between. */
const FEWEST_STRIDES = 80;
/**
 * A vector that will move by less than this share is close to what Krylov covers in one stride. A try then pays even if
 * little is left to do, and the leader multiplies the time by no more than the second number before the next one.
 */
const CALM = 0.01;
const CALM_GROWTH = 2.5;
/** Marching aims at a tenth of what is allowed, so down to this share of the rounding the answer can still bear that. */
const LEAST_PACE = 0.25;
/** Most answers start at 0. The legs wait for this share of the series for one to grow that large. */
const WAITING_SHARE = 0.05;

export interface Course {
  /** The latest time, and the number of different times, at each of which a stride must end. */
  readonly time: number;
  readonly stops: number;
  /** What uniformization alone would take. Whoever sees its front grow raises this. */
  seriesWork: number;
  /** The work after which the relay gives up, and that which the resolvent may take besides. */
  readonly mostWork: number;
  readonly mostResolventWork: number;
  /** The factor by which the answer may miss epsilon, as no other method would give one. It shows as the vector moves. */
  latitude(x: Vector): number;
}

export function isWorthLegs(chain: Chain, stops: number, seriesWork: number): boolean {
  return krylovFits(chain) && seriesWork >= (FEWEST_STRIDES + FIRST_TRY * (stops - 1)) * krylovStrideWork(chain);
}

/**
 * The leader is `opening` until it gives up, and uniformization after that; or the resolvent, if the end is far and the
 * chain can be eliminated. Krylov takes over whenever it is quicker; beside the resolvent it tries only a calm vector.
 */
export class Relay implements Strider {
  private leader: Strider;
  private readonly legs: Legs;
  /** Made at its first try, as it takes many vectors. */
  private krylov: Krylov | undefined;
  private resolvent: Strider | undefined;
  private readonly strideWork: number;
  private nextTry: number;
  /** Time per work, in the last strides. */
  private leaderSpeed = 0;
  private krylovSpeed = 0;
  private readonly covered = new Map<string, number>();

  constructor(
    private readonly arena: Arena,
    private readonly evolution: Evolution,
    private readonly opening: Strider | undefined,
    private readonly course: Course,
    private readonly trials: ResolventTrials,
  ) {
    this.strideWork = krylovStrideWork(evolution.chain);
    this.nextTry = FIRST_TRY * this.strideWork;
    this.legs = new Legs(
      evolution,
      () => course.time / course.seriesWork,
      () => OVERSHOOT * Math.max(this.nextTry - this.work, this.work / 2) + this.strideWork,
    );
    this.leader = opening ?? this.legs;
  }

  /** The one that has covered the most time. */
  get method(): string {
    return [...this.covered].reduce((most, entry) => (entry[1] > most[1] ? entry : most), [this.leader.method, 0])[0];
  }

  get work(): number {
    return this.members.reduce((sum, { work }) => sum + work, 0);
  }

  get products(): number {
    return this.members.reduce((sum, { products }) => sum + products, 0);
  }

  private get members(): Strider[] {
    return [this.opening, this.legs, this.krylov, this.resolvent].filter((member) => member !== undefined);
  }

  stride(x: Vector, area: Vector | undefined, longest: number, pace: number): Stride | undefined {
    const turn = this.choose(x, longest, pace);
    if (!turn) return undefined;
    const { strider } = turn;
    const before = strider.work;
    const stride = strider.stride(x, area, turn.longest, pace);
    if (!stride) {
      this.leader = this.legs;
      return this.stride(x, area, longest, pace);
    }
    this.covered.set(strider.method, (this.covered.get(strider.method) ?? 0) + stride.length);
    const speed = stride.length / (strider.work - before);
    if (strider === this.krylov) {
      // A stride that a horizon cut short says little.
      this.krylovSpeed = stride.length < longest ? speed : Math.max(speed, this.krylovSpeed);
      this.nextTry = Math.max(TRY_GROWTH * this.work, this.work + FIRST_TRY * this.strideWork);
    } else if (stride.length > 0) {
      this.leaderSpeed = speed;
    }
    return stride;
  }

  /** Who takes the next stride, and how far at most. */
  private choose(x: Vector, longest: number, pace: number): { strider: Strider; longest: number } | undefined {
    const { evolution, strideWork, work, leader } = this;
    const { time, stops, seriesWork, mostWork } = this.course;
    const latitude = this.course.latitude(x);
    const now = [...this.covered.values()].reduce((sum, length) => sum + length, 0);
    const workAhead = (time - now) / Math.max(this.leaderSpeed, this.krylovSpeed);
    if (!this.resolvent && now > 0 && this.trials.isDue(work, workAhead)) {
      const start = { age: now, allowance: work, mostWork: this.course.mostResolventWork, leastSpeed: now / work };
      this.resolvent = this.trials.attempt(this.arena, start);
      this.leader = this.resolvent ?? leader;
    }
    const hasRoom = this.krylov !== undefined || krylovFits(evolution.chain);
    // The error of a Krylov stride is small only against the whole vector.
    const serves = hasRoom && latitude * pace >= LEAST_PACE * roundingPace(evolution, x);
    const isCalm =
      serves && now > 0 && workAhead > FIRST_TRY * stops * strideWork && unrestOf(evolution, x, longest) < CALM;
    if (this.leader === this.resolvent)
      return { strider: isCalm && work >= this.nextTry ? this.openKrylov() : this.leader, longest };
    if (work > mostWork || (work > PATIENCE && workAhead > MOST_WORK)) return undefined;

    const pays = isCalm || leader === this.legs || workAhead > FEWEST_STRIDES * strideWork;
    // The strides of the opening grow too, so Krylov does not keep the lead without a contest.
    const isContested = leader === this.opening && workAhead > work && leader.work < CONTEST_SHARE * work;
    // A long Krylov stride leaves a rough vector and so a few short ones, which must not lose it the lead.
    const meanSpeed = this.krylov ? (this.covered.get(this.krylov.method) ?? 0) / this.krylov.work : 0;
    const isAhead = Math.max(this.krylovSpeed, meanSpeed) > this.leaderSpeed;
    if (!isContested && (isAhead || (pays && work >= this.nextTry)) && serves) {
      return { strider: this.openKrylov(), longest };
    }
    if (leader === this.legs) {
      const hasHope = this.legs.work < WAITING_SHARE * seriesWork || serves;
      if (!(hasHope && isWorthLegs(evolution.chain, stops, seriesWork))) return undefined;
    }
    return { strider: leader, longest: isCalm ? Math.min(longest, (CALM_GROWTH - 1) * now) : longest };
  }

  private openKrylov(): Krylov {
    this.krylov ??= new Krylov(this.arena, this.evolution);
    return this.krylov;
  }
}

/** A bound on how far x moves in this time, as a share of its norm. The chain cannot make x Q larger. */
function unrestOf({ chain, side }: Evolution, x: Vector, time: number): number {
  using arena = chain.workspace.arena();
  const slope = arena.vector(chain.size);
  chain.multiply(side, x, slope);
  return (time * contractedNorm(side, slope)) / contractedNorm(side, x) || 0;
}
