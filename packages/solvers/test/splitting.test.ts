import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { solveStationary, solveTransient } from "../src/methods/index.js";
import { Coarsening, LeftCycles } from "../src/multilevel/index.js";
import { Workspace } from "../src/runtime/index.js";
import { integrate, MeasureAccumulator, RationalStepper, separateTimeScales } from "../src/transient/index.js";
import { birthDeath, compressedOf, independent, toggle } from "./support/chains.js";
import { expectCovered, relative, unit } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

const queue = (size, arrival) => ({
  size,
  transitions: birthDeath(
    size,
    () => arrival,
    () => 1,
  ),
});

/** Queues whose arrivals a switch speeds up, and which in turn change the rates of the switch. It is the last digit. */
function modulated(queues, speed) {
  const { size, transitions } = independent(...queues, toggle(speed, 3 * speed));
  const factorOf = ([source, target]) =>
    source >> 1 === target >> 1 ? 1 + source / size : target > source ? 1 + (source & 1) : 1;
  return { size, transitions: transitions.map((one) => [one[0], one[1], one[2] * factorOf(one)] as const) };
}

test("time scales are parted where the fast blocks are small and the gap is wide", () => {
  const scalesOf = (...parts) => {
    using chain = compressedOf(workspace, independent(queue(300, 0.5), ...parts));
    return separateTimeScales(chain);
  };
  expect(scalesOf(toggle(1e6, 3e6), toggle(50, 70))).toMatchObject({ slowRate: 1.5 });
  expect(scalesOf(toggle(50, 70))).toBeUndefined();
});

test("steps with a splitting agree with squaring within their bound", () => {
  const cases = fc.record({
    side: fc.constantFrom("left" as const, "right" as const),
    speed: fc.constantFrom(1e4, 1e7, 1e10),
    time: fc.constantFrom(1e-3, 3, 200),
    epsilon: fc.constantFrom(1e-3, 1e-7),
    leak: fc.constantFrom(0, 0.01),
  });
  const property = fc.property(cases, ({ side, speed, time, epsilon, leak }) => {
    const { size, transitions } = modulated([queue(45, 0.7)], speed);
    using chain = compressedOf(workspace, { size, transitions: [...transitions, [5, -1, leak]] });
    using arena = workspace.arena();
    const levels = Array.from({ length: size }, (_, state) => 1 + (state >> 1) + (state & 1));
    const [start, weights] = side === "left" ? [unit(size, 0), levels] : [levels, unit(size, 0)];
    const measures = [false, true].map((accumulated) => ({ weights: chain.paged(arena, weights), accumulated }));
    const problem = { chain, side, start, times: [time], measures };
    const options = relative("expm", epsilon);
    const accumulator = new MeasureAccumulator(problem, options);
    const scales = { leastFast: speed / 2, slowRate: 2.4 };
    const outcome = integrate(
      problem,
      accumulator,
      (own) => new RationalStepper(own, problem, scales, options),
      options,
    );
    const [exact] = solveTransient(problem, options).values;
    accumulator.values(outcome)[0].forEach((found, at) => {
      expectCovered(found, exact[at].value, epsilon * exact[at].value, exact[at].error.size);
    });
  });
  fc.assert(property, { numRuns: 8 });
});

test("auto meets epsilon over 1e10 jumps of a switch, whose flows no product could add up", () => {
  const solve = (parts, method) => {
    using chain = compressedOf(workspace, independent(...parts));
    using arena = workspace.arena();
    const weights = chain.paged(
      arena,
      Array.from({ length: chain.size }, (_, state) => Math.floor((12 * state) / chain.size)),
    );
    return solveTransient(
      { chain, side: "left", start: unit(chain.size, 0), times: [5], measures: [{ weights }] },
      relative(method),
    );
  };
  const [[{ value: exact }]] = solve([queue(12, 0.9)], "su").values;
  const { values, method } = solve([queue(12, 0.9), ...Array(4).fill(queue(5, 0.8)), toggle(1e9, 5e9)], "auto");
  expectCovered(values[0][0], exact, 1e-6 * exact, 1e-6 * exact);
  expect(method).toBe("splitting");
});

test("aggregation gives a fast switch a level of its own, and needs few cycles beside it", () => {
  using chain = compressedOf(workspace, modulated([queue(24, 0.6), queue(24, 0.5)], 1e6));
  const distribution = new Float64Array(chain.size);
  solveStationary({ chain, measures: [], distribution }, relative("gth"));
  const system = { chain, side: "left" } as const;
  using coarsening = new Coarsening(system);
  using arena = workspace.arena();
  const iterate = { current: arena.vector(chain.size).fill(1), spare: arena.vector(chain.size) };
  const cycle = new LeftCycles(system, coarsening).iteration(true);
  for (let count = 0; count < 20; count++) cycle.step(iterate);
  const total = workspace.norm(iterate.current);
  const error = distribution.reduce((sum, exact, state) => sum + Math.abs(exact - iterate.current[state] / total), 0);
  expect(error).toBeLessThan(1e-6);
});
