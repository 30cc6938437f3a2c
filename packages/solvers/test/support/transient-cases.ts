// Seeded transient problems with exact answers. A chain is the product of independent components: a small observed one,
// whose exponential is taken in fixed-point arithmetic, and switches, each on with the probability on (1 - e^(-r t)) / r.
import fc from "fast-check";
import { independent, toggle } from "./chains.js";

const BITS = 1400n;
const ONE = 1n << BITS;

/** Exact for any double. */
export function fixed(value: number): bigint {
  let [scaled, shift] = [value, 0n];
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  return BigInt(scaled) << (BITS - shift);
}

const times = (a: bigint, b: bigint) => (a * b) >> BITS;
const product = (a: bigint[][], b: bigint[][]) =>
  a.map((row) => b[0].map((_, column) => row.reduce((sum, entry, k) => sum + entry * b[k][column], 0n) >> BITS));

/** By the Taylor series of A / 2^s, whose norm is below 2^-16, and s squarings. */
function exponential(a: bigint[][]): bigint[][] {
  const norm = a.flat().reduce((sum, entry) => sum + (entry < 0n ? -entry : entry), 0n);
  const squarings = BigInt((norm >> BITS).toString(2).length + 16);
  const small = a.map((row) => row.map((entry) => entry >> squarings));
  let sum = a.map((row, i) => row.map((_, j) => (i === j ? ONE : 0n)));
  for (let order = 16n; order > 0n; order--) {
    sum = product(small, sum).map((row, i) => row.map((entry, j) => entry / order + (i === j ? ONE : 0n)));
  }
  for (let done = 0n; done < squarings; done++) sum = product(sum, sum);
  return sum;
}

/** start exp(Q t) weights, and its integral, which one more state gathers. */
function observe({ size, transitions, start, weights }, time: number): { at: bigint; until: bigint } {
  const a = Array.from({ length: size + 1 }, () => Array(size + 1).fill(0n));
  for (const [source, target, rate] of transitions) {
    a[source][source] -= fixed(rate);
    if (target >= 0) a[source][target] += fixed(rate);
  }
  for (let state = 0; state < size; state++) a[state][size] = fixed(weights[state]);
  const [x] = product(
    [[...start.map(fixed), 0n]],
    exponential(a.map((row) => row.map((entry) => times(entry, fixed(time))))),
  );
  return { at: weights.reduce((sum, weight, state) => sum + times(fixed(weight), x[state]), 0n), until: x[size] };
}

function switchedOn([on, off], time: number): bigint {
  const rate = fixed(on) + fixed(off);
  return (fixed(on) * (ONE - exponential([[-times(rate, fixed(time))]])[0][0])) / rate;
}

/** From 10^least to 10^most, with three digits. */
const magnitude = (least: number, most: number) =>
  fc
    .noBias(fc.integer({ min: 100 * least, max: 100 * most }))
    .map((power) => Number((10 ** (power / 100)).toPrecision(3)));

/** The rates span up to 30 orders of magnitude. The greatest time is from 0.01 to `10^jumps` stays in the fastest state. */
export function transientCases(mostSwitches: number, jumps: number) {
  return fc.tuple(fc.integer({ min: 2, max: 4 }), fc.constantFrom(1, 3, 7, 15)).chain(([size, span]) => {
    const [state, rate] = [fc.nat(size - 1), magnitude(-span, span)];
    const values = fc.array(fc.oneof(fc.constant(0), magnitude(-3, 3)), { minLength: size, maxLength: size });
    const transition = fc
      .tuple(state, fc.integer({ min: -1, max: size - 1 }), rate)
      .filter(([from, to]) => from !== to);
    return fc
      .record({
        observed: fc.record({
          size: fc.constant(size),
          transitions: fc.uniqueArray(transition, {
            minLength: 2,
            maxLength: 7,
            selector: ([from, to]) => `${from} ${to}`,
          }),
          start: fc.oneof(
            state.map((at) => Array.from({ length: size }, (_, other) => Number(other === at))),
            values,
          ),
          weights: values,
        }),
        switches: fc.array(fc.tuple(rate, rate), { maxLength: mostSwitches, size: "max" }),
        horizon: magnitude(-2, jumps),
        side: fc.constantFrom("left" as const, "right" as const),
        accumulated: fc.boolean(),
        epsilon: fc.constantFrom(1e-3, 1e-6, 1e-9, 1e-12, 1e-15),
      })
      .map(caseOf);
  });
}

/** An instantaneous measure also asks that the first switch is on. */
function caseOf({ observed, switches, horizon, side, accumulated, epsilon }) {
  const { size, transitions } = independent(observed, ...switches.map(([on, off]) => toggle(on, off)));
  const inner = 2 ** switches.length;
  const asksSwitch = !accumulated && switches.length > 0;
  const distribution = Array.from({ length: size }, (_, state) =>
    state % inner === 0 ? observed.start[state / inner] : 0,
  );
  const values = distribution.map((_, state) =>
    asksSwitch && state % inner < inner / 2 ? 0 : observed.weights[Math.floor(state / inner)],
  );
  const latest = horizon / transitions.reduce((most, [, , rate]) => Math.max(most, rate), 0);
  const [start, weights] = side === "left" ? [distribution, values] : [values, distribution];
  const exactAt = (time: number): bigint => {
    const { at, until } = observe(observed, time);
    return accumulated ? until : asksSwitch ? times(at, switchedOn(switches[0], time)) : at;
  };
  return {
    size,
    transitions,
    side,
    start,
    weights,
    accumulated,
    epsilon,
    horizon,
    times: [latest, latest / 7],
    exactAt,
  };
}

/** With no slack, but for the reference's own error: its 70th digit, or 1e-390. */
export function covers({ value, error }, exact: bigint): boolean {
  const miss = fixed(value) - exact;
  return (miss < 0n ? -miss : miss) <= fixed(error.size) + exact / 10n ** 70n + (1n << 100n);
}
