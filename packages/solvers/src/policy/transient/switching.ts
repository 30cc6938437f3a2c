// No one stepper is quickest from the start to a distant horizon. Near a steady state Krylov steps grow without limit,
// while in the beginning they are the slowest of all. So the quickest one steps, and the others get trials. A trial
// moves the vector on too, so it is never wholly lost.
import type { Monitor } from "../../core/index.js";
import type { Vector } from "../../runtime/index.js";
import type { Step, StepRequest, TimeStepper } from "../../transient/index.js";
import { Scheduler, type Terms, type Trial } from "../scheduler.js";

/** Where the integration stands before a step. */
export interface Position extends StepRequest {
  /** The work so far, and what remains at the present speed. */
  readonly work: number;
  readonly remaining: number;
  /** What the fallback alone would take for the whole time, at the least speed that it has shown. */
  readonly fallbackWork: number;
}

export interface Candidate {
  readonly method: string;
  readonly terms: Terms;
  /** Undefined if the budget is not enough. It is not called again once it has succeeded. */
  open(position: Position, budget: number): TimeStepper | undefined;
  /** Whether the answers can bear its rounding from here. */
  serves(position: Position): boolean;
  /** Whether a trial from here may pay. Default: always. */
  isPromising?(position: Position): boolean;
  /** The longest step that another may take from here, so that this one is tried in time. Default: any. */
  longestWait?(position: Position): number;
  /** Whether its trial goes on however slow it is, because the first steps are the slowest. Default: for one step. */
  hasGrace?(spent: { readonly work: number; readonly products: number }, budget: number): boolean;
}

export interface SwitchingPlan {
  readonly time: number;
  /** It always serves, and can tell its speed without a trial. */
  readonly fallback: TimeStepper & { speedAt(x: Vector): number };
  readonly candidates: readonly Candidate[];
  /** Sees each step before it is taken, and may end the run. */
  goesOn(position: Position, isFallback: boolean): boolean;
  readonly monitor?: Monitor;
}

/** A stepper with its record. A speed is time per work. */
class Member {
  covered = 0;
  lastSpeed = 0;
  /** Of its trial: the budget, and the stepper's counts when it began. */
  trial: { readonly budget: number; readonly work: number; readonly products: number } | undefined;

  constructor(
    readonly stepper: TimeStepper,
    readonly candidate?: Candidate,
  ) {}

  /** The mean keeps a stepper in the lead through a short or a rejected step. */
  get speed(): number {
    return Math.max(this.lastSpeed, this.covered / this.stepper.work || 0);
  }
}

export class SwitchingStepper implements TimeStepper {
  private readonly fallback: Member;
  private readonly members: Member[];
  private current: Member;
  private readonly scheduler: Scheduler<Member>;
  /** Set before the scheduler is asked. */
  private position!: Position;
  private fallbackSpeed = 0;

  constructor(private readonly plan: SwitchingPlan) {
    this.fallback = new Member(plan.fallback);
    this.members = [this.fallback];
    this.current = this.fallback;
    this.scheduler = new Scheduler(
      plan.candidates.map((candidate) => this.trialOf(candidate)),
      plan.monitor,
    );
  }

  /** The one that has covered the most time. */
  get method(): string {
    return this.members.reduce((most, member) => (member.covered > most.covered ? member : most), this.current).stepper
      .method;
  }

  get work(): number {
    return this.members.reduce((sum, { stepper }) => sum + stepper.work, 0);
  }

  get products(): number {
    return this.members.reduce((sum, { stepper }) => sum + stepper.products, 0);
  }

  step(request: StepRequest): Step | undefined {
    const { plan, work } = this;
    const isFirst = !this.position;
    this.fallbackSpeed = plan.fallback.speedAt(request.x);
    const fallbackWork = Math.max(isFirst ? 0 : this.position.fallbackWork, plan.time / this.fallbackSpeed);
    const remaining = (plan.time - request.elapsed) / Math.max(this.fallbackSpeed, this.speedOf(this.current));
    this.position = { ...request, work, remaining, fallbackWork };
    this.current = (isFirst && this.scheduler.headStart()) || this.select();
    const { current } = this;
    if (!plan.goesOn(this.position, current === this.fallback)) return undefined;
    const others = plan.candidates.filter((candidate) => candidate !== current.candidate);
    const waits = others.map((candidate) => candidate.longestWait?.(this.position) ?? Infinity);
    const step = current.stepper.step({ ...request, longest: Math.min(request.longest, ...waits) });
    current.covered += step?.length ?? 0;
    current.lastSpeed = (step?.length ?? 0) / (this.work - work) || 0;
    return step;
  }

  private select(): Member {
    const { current, position } = this;
    const { trial, candidate, stepper } = current;
    const serving = this.members.filter((member) => member.candidate?.serves(position) ?? true);
    const serves = serving.includes(current);
    const spent = trial && { work: stepper.work - trial.work, products: stepper.products - trial.products };
    if (serves && spent && candidate?.hasGrace?.(spent, trial.budget)) return current;
    current.trial = undefined;
    const quickest = serving.reduce((best, member) => (this.speedOf(member) > this.speedOf(best) ? member : best));
    if (quickest !== current) {
      const reason = serves ? `${quickest.stepper.method} is quicker` : "its rounding would hide the answer";
      const figures = { time: position.elapsed, "speed ratio": this.speedOf(quickest) / this.speedOf(current) };
      this.plan.monitor?.explain({ event: "left", subject: stepper.method, reason, figures });
      this.current = quickest;
    }
    return this.scheduler.offer(position.work, position.remaining) ?? quickest;
  }

  private speedOf(member: Member): number {
    return member === this.fallback ? this.fallbackSpeed : member.speed;
  }

  private trialOf(candidate: Candidate): Trial<Member> {
    let member: Member | undefined;
    return {
      method: candidate.method,
      terms: candidate.terms,
      isOpen: () =>
        this.current.candidate !== candidate &&
        candidate.serves(this.position) &&
        (candidate.isPromising?.(this.position) ?? true),
      attempt: (budget) => {
        if (!member) {
          const stepper = candidate.open(this.position, budget);
          if (!stepper) return undefined;
          member = new Member(stepper, candidate);
          this.members.push(member);
        }
        member.trial = { budget, work: member.stepper.work, products: member.stepper.products };
        return member;
      },
    };
  }
}
