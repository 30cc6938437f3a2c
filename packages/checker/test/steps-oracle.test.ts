// Random chains in discrete time, against exact fractions.
import fc from "fast-check";
import { expect, test } from "vitest";
import { one, Rational, sum, zero } from "../../solvers/test/support/rational.js";
import { analyse, check } from "./support/ask.js";
import { ExactChain } from "./support/exact-chain.js";
import { ExactSteps, massOf, meanOf, whole } from "./support/exact-steps.js";

const SIZE = 5;
const states = Array.from({ length: SIZE }, (_, i) => i);
const state = fc.nat(SIZE - 1);
const row = (item) => fc.array(item, { minLength: SIZE, maxLength: SIZE });
const sets = row(fc.boolean());
const textOf = (set) => `(${states.flatMap((i) => (set[i] ? `s=${i}` : [])).join("|") || false})`;
const runs = { numRuns: Number(process.env.CHAINS ?? 20) };

/** Commands overlap, some states are deadlocks, and a paid step earns `fee`. */
function chains(amounts = fc.nat(2)) {
  const command = fc.record({ from: state, a: state, b: state, tenths: fc.nat(10), isPaid: fc.boolean() });
  const commands = fc.array(command, { minLength: 2, maxLength: 9, size: "max" });
  return fc.tuple(commands, row(amounts), amounts).map(([list, rewards, fee]) => {
    const lines = list.map(
      ({ from, a, b, tenths, isPaid }) =>
        `[${isPaid ? "paid" : "free"}] s=${from} -> ${tenths}/10 : (s'=${a}) + ${10 - tenths}/10 : (s'=${b});`,
    );
    const text = (initial) => `dtmc module m s : [0..${SIZE - 1}]; ${lines.join(" ")} [paid] false -> true; endmodule
      init ${initial} endinit
      rewards "r" ${rewards.map((reward, i) => `s=${i} : ${reward};`).join(" ")} [paid] true : ${fee}; endrewards`;
    const moves = states.map((i) =>
      list
        .filter(({ from }) => from === i)
        .flatMap(({ a, b, tenths, isPaid }, _, choices) =>
          [tenths, 10 - tenths].map((share, branch) => ({
            to: [a, b][branch],
            chance: new Rational(BigInt(share), BigInt(10 * choices.length)),
            earned: isPaid ? fee : 0,
          })),
        )
        .filter(({ chance }) => chance.sign > 0),
    );
    const steps = new ExactSteps(moves, rewards);
    const matrix = steps.moves.map((own) =>
      states.map((j) => sum(own.filter(({ to }) => to === j).map(({ chance }) => chance))),
    );
    return { text, steps, chain: new ExactChain(matrix), [fc.toStringMethod]: () => text("true") };
  });
}

/** The error is proved and small. */
function expectExact(found, exact) {
  if (typeof exact === "boolean" || exact === Infinity) return expect(found.value).toBe(exact);
  const value = exact.sign === 0 ? 0 : exact.toNumber();
  expect(found).toMatchObject({ error: { kind: "bound" } });
  expect(Math.abs(found.value - value)).toBeLessThanOrEqual(found.error.size + 4e-16 * Math.abs(value));
  expect(found.error.size).toBeLessThanOrEqual(1e-6 * Math.max(Math.abs(value), 1e-3));
}

/** Each property is asked from one state, and for all of them at once. */
function expectAll(model, start, properties) {
  const [single, all] = [`s=${start}`, "true"].map((initial) => analyse(model.text(initial)));
  for (const [text, exactFrom] of Object.entries(properties)) {
    const exact = states.map(exactFrom);
    const [own] = check(single, text);
    expectExact(own, exact[start]);
    expect(own.warnings).toBeUndefined();
    const isTruth = typeof exact[0] === "boolean";
    const total = isTruth ? whole(exact.filter(Boolean).length) : exact.includes(Infinity) ? Infinity : sum(exact);
    expectExact(check(all, `filter(${isTruth ? "count" : "sum"}, ${text})`)[0], total);
  }
}

test("an until with bounds on the steps", () => {
  const property = fc.property(chains(), state, sets, sets, fc.nat(4), fc.nat(4), (model, start, a, b, from, more) => {
    const { steps, chain } = model;
    const path = `${textOf(a)} U[${from},${from + more}] ${textOf(b)}`;
    const within = (i, hold = a) => sum(steps.arrivals(i, hold, b, from, from + more));
    const late = `${textOf(a)} U>=${from} ${textOf(b)}`;
    const eventually = chain.until(a, b);
    const atLast = (i) =>
      sum(
        states.map((j) =>
          eventually[j].times(
            steps.arrivals(
              i,
              a,
              states.map((k) => k === j),
              from,
              from,
            )[from],
          ),
        ),
      );
    expectAll(model, start, {
      [`P=? [ ${path} ]`]: (i) => within(i),
      [`P>0 [ ${path} ]`]: (i) => within(i).sign > 0,
      [`P>=1 [ ${path} ]`]: (i) => within(i).minus(one).sign === 0,
      [`P=? [ G[${from},${from + more}] !${textOf(b)} ]`]: (i) => one.minus(within(i, chain.all)),
      [`P=? [ ${late} ]`]: atLast,
      [`P=? [ !(${late}) ]`]: (i) => one.minus(atLast(i)),
      [`P>=1 [ ${late} ]`]: (i) => atLast(i).minus(one).sign === 0,
      [`E [ ${late} ]`]: (i) => atLast(i).sign > 0,
    });
  });
  fc.assert(property, runs);
});

test("rewards, and the long run", () => {
  const property = fc.property(chains(), state, sets, fc.nat(5), (model, start, goal, time) => {
    const { steps, chain } = model;
    const perStep = states.map((i) => meanOf(steps.after(i, 1), ({ earned }) => earned));
    expectAll(model, start, {
      [`R=? [ C<=${time} ]`]: (i) => meanOf(steps.after(i, time), ({ earned }) => earned),
      [`R=? [ I=${time} ]`]: (i) => meanOf(steps.after(i, time), ({ state }) => steps.rewards[state]),
      [`R=? [ F ${textOf(goal)} ]`]: (i) => chain.rewardUntil(perStep, goal)[i],
      "R=? [ C ]": (i) => chain.totalReward(perStep)[i],
      "R=? [ S ]": (i) => chain.longRun(perStep)[i],
      [`P=? [ X ${textOf(goal)} ]`]: (i) => chain.next(goal)[i],
    });
  });
  fc.assert(property, runs);
});

test("an until with a bound on a reward", () => {
  const amounts = fc.constantFrom(1, 2, 4);
  const property = fc.property(chains(amounts), state, sets, sets, fc.nat(9), (model, start, a, b, limit) => {
    // Every step earns, so no path within the limit is longer than that.
    const within = (from, to, most) => (i) => sum(model.steps.arrivals(i, a, b, from, to, most));
    const path = (bounds) => `${textOf(a)} U^{${bounds}} ${textOf(b)}`;
    expectAll(model, start, {
      [`P=? [ ${path(`reward{"r"}<=${limit}`)} ]`]: within(0, limit, limit),
      [`P>0 [ ${path(`reward{"r"}<${limit + 1}`)} ]`]: (i) => within(0, limit, limit)(i).sign > 0,
      [`P=? [ ${path(`time<=2, reward{"r"}<=${limit}.5`)} ]`]: within(0, 2, limit),
      [`P=? [ ${path(`time>=2, reward{"r"}<=${limit}`)} ]`]: within(2, limit, limit),
    });
  });
  fc.assert(property, runs);
});

test("the distribution of what is earned", () => {
  const amounts = fc.integer({ min: -2, max: 3 });
  const property = fc.property(chains(amounts), state, fc.option(sets), fc.nat(6), (model, start, final, time) => {
    const law = model.steps.after(start, time);
    const [bounds, quantiles] = [
      [-3, 0, 2.5, 7, 100],
      [0.1, 0.5, 0.9],
    ];
    const question = { reward: "r", times: [time], bounds, quantiles, in: final ? textOf(final) : undefined };
    const rows = [...analyse(model.text(`s=${start}`)).answer({ kind: "performability", ...question })];
    const cdf = (bound) => massOf(law.filter(({ state, earned }) => earned <= bound && (final?.[state] ?? true)));
    const quantile = (level) => {
      const reached = law.filter(({ earned }) => cdf(earned).minus(Rational.decimal(10 * level, -1)).sign >= 0);
      return reached.length > 0 ? whole(Math.min(...reached.map(({ earned }) => earned))) : Infinity;
    };
    const mean = meanOf(law, ({ earned }) => earned);
    const variance = meanOf(law, ({ earned }) => earned ** 2).minus(mean.times(mean));
    const exact = [...bounds.map(cdf), ...quantiles.map(quantile), mean, variance];
    expect(rows).toHaveLength(exact.length);
    for (const [at, found] of rows.entries()) expectExact(found, exact[at]);
  });
  fc.assert(property, runs);
});

test("a passage", () => {
  const property = fc.property(chains(), state, state, (model, start, target) => {
    const { steps, chain } = model;
    const goal = states.map((i) => i === target);
    const times = [0, 1, 2, 3, 7];
    const question = { kind: "passage", from: `s=${start}`, to: `s=${target}`, times, quantiles: [0.5] };
    const rows = [...analyse(model.text("true")).answer(question)];
    const rowOf = (measure, time) => rows.find((found) => found.measure === measure && found.time === time);
    const chances = steps.arrivals(start, chain.all, goal, 1, 7);
    for (const time of times) expectExact(rowOf("cdf", time), sum(chances.slice(0, time + 1)));
    for (const time of times.slice(1)) expectExact(rowOf("density", time), chances[time]);

    const afterOne = (values) => sum(steps.after(start, 1).map(({ state, mass }) => mass.times(values[state])));
    const arrives = afterOne(chain.until(chain.all, goal));
    expectExact(rowOf("probability"), arrives);
    const means = chain
      .rewardUntil(
        states.map(() => one),
        goal,
      )
      .map((mean) => (mean === Infinity ? zero : mean));
    expectExact(rowOf("mean"), arrives.minus(one).sign === 0 ? one.plus(afterOne(means)) : Infinity);
    const median = chances.findIndex(
      (_, time) =>
        sum(chances.slice(0, time + 1))
          .times(whole(2))
          .minus(one).sign >= 0,
    );
    if (median >= 0) expectExact(rowOf("quantile"), whole(median));
    else expect(rowOf("quantile").value).toBeGreaterThan(7);
  });
  fc.assert(property, runs);
});
