import { OutOfReachError } from "@sojourn/bdd";
import type { Monitor, Provenance } from "../core/index.js";
import type { Curve, Reading } from "./problem.js";

/** A Markov chain's curve by a transient method, and once that has refused, by its transform. If both do, the first refusal stands. */
export class FallbackCurve implements Curve {
  private hasFallenBack = false;

  constructor(
    private curve: Curve,
    private readonly inverted: () => Curve,
    private readonly monitor?: Monitor,
  ) {}

  get isBatched(): boolean {
    return this.curve.isBatched;
  }

  get provenance(): Provenance {
    return this.curve.provenance;
  }

  read(times: readonly number[], epsilon: number, enough?: number): Reading[] {
    try {
      return this.curve.read(times, epsilon, enough);
    } catch (refusal) {
      if (!(refusal instanceof OutOfReachError) || this.hasFallenBack) throw refusal;
      this.hasFallenBack = true;
      const reason = `the transient methods refused (${refusal.refusal.reason})`;
      this.monitor?.explain({ event: "chose", subject: "Euler inversion", reason });
      try {
        this.curve = this.inverted();
        return this.curve.read(times, epsilon, enough);
      } catch (error) {
        throw error instanceof OutOfReachError ? refusal : error;
      }
    }
  }

  jumpsUpTo(time: number): ReturnType<Curve["jumpsUpTo"]> {
    return this.curve.jumpsUpTo(time);
  }
}
