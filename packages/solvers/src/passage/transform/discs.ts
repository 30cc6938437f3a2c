// A bound on the transform that keeps its phases. Over n transitions the envelopes close only at some sqrt(n) points,
// though the transform of such a passage is mostly smooth long before. Below that frequency, discs cover the strip left of
// the imaginary axis. With A = I - K, the transforms x from all states solve x = x0 + A0^-1 ((K - K0) x + u - u0), where
// 0 marks the centre. So if |A0^-1| (|K - K0| 1 + |u - u0|) <= c < 1 in a disc, x is analytic there and at most 1 / (1 - c).
import { tuning } from "../../core/index.js";
import type { TailBound } from "../../laplace/index.js";
import type { PassageTransform } from "./transform.js";

/** c */
const CONTRACTION = 0.75;
/** With the transform of the jumps, which is subtracted. */
const HEIGHT = 2 / (1 - CONTRACTION);
/** The centres lie this share of the strip's width right of the axis, on which not every delay has a transform. */
const OFFSET = 1 / 64;

/** Discs reach from `from` to `to`. From there on the envelopes give the `tail`; without one, the next disc was too small. */
interface Cover {
  readonly from: number;
  readonly to: number;
  readonly tail?: TailBound;
}

export class DiscCover {
  /** By the width of the strip, which is a power of 2. */
  private readonly covers = new Map<number, Cover>();

  constructor(
    private readonly transform: PassageTransform,
    private readonly byEnvelopes: (x: number, frequency: number) => TailBound,
  ) {}

  /** For x < 0. Undefined if a pole may be near, or if the envelopes close so soon that more points are cheaper. */
  at(x: number, frequency: number): TailBound | undefined {
    const width = 2 ** Math.ceil(Math.log2(-x));
    let cover = this.covers.get(width);
    if (!cover || (cover.tail ? frequency < cover.from : frequency > cover.to)) cover = this.cover(width, frequency);
    this.covers.set(width, cover);
    const { to, tail } = cover;
    return tail && { ...tail, height: HEIGHT, span: Math.log(Math.max(to / frequency, 1)) + tail.span };
  }

  private cover(width: number, from: number): Cover {
    const { ladder, mostDiscs } = tuning.passage.majorant;
    let [to, rung] = [from, from];
    for (let discs = 0; discs < mostDiscs; discs++) {
      const radius = this.radiusAt(width, to);
      if (!(radius > (1 + OFFSET) * width)) break;
      if (to >= rung) {
        rung = ladder * to;
        const tail = this.byEnvelopes(-width, discs === 0 ? rung : to);
        if (tail.height <= HEIGHT) return discs === 0 ? { from, to } : { from, to, tail };
      }
      to += Math.sqrt(radius ** 2 - ((1 + OFFSET) * width) ** 2);
    }
    return { from, to };
  }

  /** The disc is used only above its centre. */
  private radiusAt(width: number, frequency: number): number {
    const slopes = this.transform.distributions.map((distribution) => distribution.slope(-width, frequency));
    return CONTRACTION / this.transform.sensitivity({ re: OFFSET * width, im: frequency }, slopes);
  }
}
