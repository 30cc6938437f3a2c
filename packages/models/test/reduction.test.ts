import {
  copiesIn,
  count,
  Influence,
  lump,
  type Observation,
  Quotient,
  type StateSpace,
  slice,
  Terms,
} from "@sojourn/models";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { modelsWithCopies } from "./support/copies.js";
import { groupsOf, plainLumping } from "./support/plain-lumping.js";
import { randomModel } from "./support/random-models.js";
import { matrixOf, spaceOf, statesOf, vectorOf } from "./support/spaces.js";

const limits = { spend() {} };
const times = (count: number, text: (i: number) => string, separator = "\n"): string =>
  Array.from({ length: count }, (_, i) => text(i)).join(separator);

/** Of the model's first label. */
function observing({ model }: StateSpace, more: Partial<Observation> = {}): Observation {
  const conditions = [...model.labels.values()].slice(0, 1);
  return { conditions, rewards: [], needsImpulses: false, isTimed: true, countsJumps: false, ...more };
}

function blocksOf(space: StateSpace, allowsSlack: boolean, more: Partial<Observation> = {}) {
  const lumping = lump(space, observing(space, more), { ...limits, mostBlocks: Infinity, allowsSlack });
  const numbers = vectorOf(space, lumping.partition);
  const blocks = groupsOf(statesOf(space, space.reachable), (state) => numbers.get(state));
  return { blocks, hasUsedSlack: lumping.hasUsedSlack };
}

describe("lumping", () => {
  const labelOf = (space: StateSpace) => {
    const holds = vectorOf(space, space.evaluate(observing(space).conditions[0]));
    return (state: string) => holds.has(state);
  };

  test("finds the blocks that a plain refinement does", () => {
    let merged = 0;
    fc.assert(
      fc.property(fc.oneof(randomModel("ctmc"), modelsWithCopies("ctmc", 3)), fc.boolean(), (text, seesLoops) => {
        const space = spaceOf(text, { outOfRange: "drop" });
        const { blocks } = blocksOf(space, false, { countsJumps: seesLoops });
        expect(blocks).toEqual(plainLumping(space, labelOf(space), { seesLoops }));
        merged += Number(blocks.length > 2 && blocks.some((block) => block.length > 1));
      }),
      { numRuns: 20 },
    );
    expect(merged).toBeGreaterThan(5);
  });

  test("with slack, it finds those of the rates as they are written", () => {
    const isDecimal = (text: string): boolean => !/\d{9}|\/max/.test(text);
    let rounded = 0;
    fc.assert(
      fc.property(modelsWithCopies("ctmc", 3).filter(isDecimal), (text) => {
        const space = spaceOf(text);
        const { blocks, hasUsedSlack } = blocksOf(space, true);
        const scale = (rate: number): bigint => BigInt(Math.round(rate * 1e6));
        expect(blocks).toEqual(plainLumping(space, labelOf(space), { seesLoops: false, scale }));
        rounded += Number(hasUsedSlack);
      }),
      { numRuns: 15 },
    );
    expect(rounded).toBeGreaterThan(0);
  });

  /** The states 1 and 2 go to the goal, which is several states, at the rates of their lists. */
  function areLumped(first: string, second: string, allowsSlack: boolean) {
    const branches = (list: string) => list.replace(/([^ ]+)>(\d)/g, "$1:(s'=$2)").replaceAll(" ", " + ");
    const space = spaceOf(`ctmc module m s : [0..5]; [] s=0 -> 1:(s'=1) + 1:(s'=2);
      [] s=1 -> ${branches(first)}; [] s=2 -> ${branches(second)}; endmodule label "goal" = s>2;`);
    const { blocks, hasUsedSlack } = blocksOf(space, allowsSlack);
    return blocks.some((block) => `${block}` === "1,2") && (hasUsedSlack ? "roughly" : "exactly");
  }

  test.each([
    ["0.1>3 0.2>4 0.3>5", "0.3>3 0.2>4 0.1>5", "exactly", "exactly"],
    ["1e300>3 1e-300>4 5e-324>5", "5e-324>3 1e300>4 1e-300>5", "exactly", "exactly"],
    ["0.5>3 0.5>4", "1>3", "exactly", "exactly"],
    ["67108863>3 1>4", "67108864>3", "exactly", "exactly"],
    ["0.1>3 0.2>4", "0.3>3", false, "roughly"],
    ["0.3>3", "0.30000000000000004>3", false, false],
    ["1>3 1e-17>4", "1>3 2e-17>4", false, false],
    ["1>3", "1.0000000001>3", false, false],
  ])("%s against %s", (first, second, withoutSlack, withSlack) => {
    expect([false, true].map((allowsSlack) => areLumped(first, second, allowsSlack))).toEqual([
      withoutSlack,
      withSlack,
    ]);
  });

  test.each(["; true : ", " + "])("the order of a reward's terms splits no block, if %j parts them", (separator) => {
    const unit = (i: number) => `module m${i} x${i} : [0..2]; [] true -> (x${i}'=mod(x${i}+1, 3)); endmodule`;
    const terms = times(4, (i) => `(x${i}=0 ? 0.1 : x${i}=1 ? 0.2 : 0.7)`, separator);
    const space = spaceOf(`ctmc ${times(4, unit)} rewards true : ${terms}; endrewards`);
    expect(blocksOf(space, false, { rewards: space.model.rewards }).blocks.length).toBe(15);
  });

  test("the delays of an smp matter only where time does", () => {
    const space = spaceOf(`smp module m s : [0..3]; [] s=0 -> 1:(s'=1) after det(1) + 1:(s'=2) after det(1);
      [] s=1 -> (s'=3) after det(1); [] s=2 -> (s'=3) after exp(1); endmodule label "goal" = s=3;`);
    expect([true, false].map((isTimed) => blocksOf(space, false, { isTimed }).blocks.length)).toEqual([4, 3]);
  });

  test("single transitions' rewards matter only for a distribution", () => {
    const space = spaceOf(`ctmc module m s : [0..3]; [] s=0 -> 1:(s'=1) + 1:(s'=2);
      [a] s=1 -> 1:(s'=3); [b] s=1 -> 1:(s'=3); [c] s=2 -> 2:(s'=3); endmodule
      label "goal" = s=3; rewards [a] true : 2; [c] true : 1; endrewards`);
    const { rewards } = space.model;
    const sizes = [true, false].map(
      (needsImpulses) => blocksOf(space, false, { rewards, needsImpulses }).blocks.length,
    );
    expect(sizes).toEqual([4, 3]);
  });
});

describe("slicing", () => {
  function kept(text: string, more: (space: StateSpace) => Partial<Observation> = () => ({})): string {
    const space = spaceOf(text, { outOfRange: "drop" });
    const { variables } = new Influence(space).coneOf(observing(space, more(space)));
    return variables.map((variable) => space.model.variables[variable].name).join(" ");
  }
  const beside = (commands: string, type = "ctmc", after = "") => `${type}
    module a x : [0..1]; [go] x=0 -> (x'=1) ${after}; [] x=1 -> (x'=0) ${after}; endmodule
    module b y : [0..2]; ${commands} endmodule label "l" = x=1; rewards [own] true : 1; endrewards`;
  const reader = "[own] x=1 & y<2 -> (y'=y+1);";

  test.each([
    ["reads", reader, "x"],
    ["counts an action", "[go] y<2 -> (y'=y+1); [go] y=2 -> true; [own] y=2 -> (y'=0);", "x"],
    ["blocks an action", `[go] y<2 -> true; ${reader}`, "x y"],
    ["changes an action's rate", `[go] true -> 1+y : true; ${reader}`, "x y"],
    ["leaves its range in an action", "[go] true -> (y'=y+1); [own] y=2 -> (y'=0);", "x y"],
  ])("a module that %s", (_, commands, expected) => expect(kept(beside(commands))).toBe(expected));

  test("jumps, deadlocks and the rewards of actions need the steps of a bystander", () => {
    const text = beside(reader);
    expect(kept(text, () => ({ countsJumps: true }))).toBe("x y");
    expect(kept(text, ({ model }) => ({ rewards: model.rewards }))).toBe("x y");
    const deadlock = ({ model }: StateSpace) => ({ ...model.labels.get("l"), kind: "builtInLabel", name: "deadlock" });
    expect(kept(text, (space) => ({ conditions: [deadlock(space)] }))).toBe("x y");
  });

  test("where one branch is chosen, a bystander takes time but leaves the odds", () => {
    const smp = (priority: string) => beside(`[own] y<2 ${priority} -> (y'=y+1) after det(1);`, "smp", "after exp(1)");
    const texts = [beside(reader, "dtmc"), smp(""), smp("priority 2")];
    expect(texts.map((text) => kept(text))).toEqual(["x y", "x y", "x y"]);
    expect(texts.map((text) => kept(text, () => ({ isTimed: false })))).toEqual(["x", "x", "x y"]);
  });

  test("the slice has the rates of the part that is kept", () => {
    const space = spaceOf(`ctmc module b y : [0..2] init 2; [] x=1 & y>0 -> 7 : (y'=y-1); endmodule
      module a x : [0..2]; [] x<2 -> 2+x : (x'=x+1); endmodule`);
    const sliced = new Quotient(space, slice(space, [1]), limits);
    expect(Object.fromEntries(matrixOf(sliced, sliced.rates))).toEqual({ "2,0>0,1": 2, "0,1>0,2": 3 });
  });
});

describe("counting", () => {
  function classesOf(text: string, withRewards = false) {
    const space = spaceOf(text);
    const observation = observing(space, { rewards: withRewards ? space.model.rewards : [] });
    const cone = new Influence(space).coneOf(observation);
    const classes = copiesIn(space, new Terms(space.model.variables), cone, observation, limits);
    const name = (copy: readonly number[]) =>
      copy
        .map((variable) => space.model.variables[variable].name)
        .sort()
        .join("");
    return { space, classes, names: classes.map((copies) => copies.map(name).sort().join(" ")).sort() };
  }
  const unit = (i: number, rate = "1") =>
    `module m${i} d${i} : [0..1]; [] d${i}=0 -> ${rate} : (d${i}'=1); [r${i}] d${i}=1 -> (d${i}'=0); endmodule`;
  const units = (rest: string, rateOf = (_: number) => "1") => `ctmc ${times(4, (i) => unit(i, rateOf(i)))} ${rest}`;
  const some = 'label "l" = d0+d1+d2+d3>1;';

  test.each([
    ["sums in any order", units('label "l" = 4-d2-(d0+d3)-d1<2;'), ["d0 d1 d2 d3"]],
    ["a label that names one", units('label "l" = d0+d1+d2+d3>1 & d2=1;'), ["d0 d1 d3"]],
    ["two classes", units(some, (i) => `${1 + (i % 2)}`), ["d0 d2", "d1 d3"]],
    ["a near-copy", units(some, (i) => (i === 1 ? "1.0000000000000002" : "1")), ["d0 d2 d3"]],
    [
      "a crew",
      units(`module c b : bool; ${times(4, (i) => `[r${i}] !b -> (b'=true);`)} [] b -> (b'=false); endmodule ${some}`),
      ["d0 d1 d2 d3"],
    ],
    [
      "a crew that favours one",
      units(`module c ${times(4, (i) => `[r${i}] true -> ${i ? 1 : 2} : true;`)} endmodule ${some}`),
      ["d1 d2 d3"],
    ],
    ["a ring", units(some, (i) => `1+d${(i + 1) % 4}`), []],
    ["a sum of doubles in a rate", units(some, () => "1+0.1*d0+0.1*d1+0.1*d2+0.1*d3"), ["d0 d1 d2 d3"]],
    ["a sum of doubles that is compared", units('label "l" = 0.1*d0+0.1*d1+0.1*d2+0.1*d3<=0.3;'), []],
  ])("%s", (_, text, expected) => expect(classesOf(text).names).toEqual(expected));

  test("a reward tells apart the actions that earn differently", () => {
    expect(classesOf(units(`${some} rewards ${times(3, (i) => `[r${i}] true : 1;`)} endrewards`), true).names).toEqual([
      "d0 d1 d2",
    ]);
  });

  test("a copy that cannot reach the others' states stays apart", () => {
    const module = (i: number) =>
      `module m${i} d${i} : [0..2] init ${i ? 0 : 1}; [] d${i}<2 -> (d${i}'=d${i}+1); endmodule`;
    expect(classesOf(`ctmc ${times(4, module)} ${some}`).names).toEqual(["d1 d2 d3"]);
  });

  test("copies of several modules are counted, with their variables in any order", () => {
    const queue = (i: number) => `module q${i} n${i} : [0..2];
      [] n${i}<2 -> 3 : (n${i}'=n${i}+1); [] n${i}>0 & d${i}=0 -> 5 : (n${i}'=n${i}-1); endmodule`;
    const { space, classes, names } = classesOf(
      `ctmc ${times(3, (i) => unit(i))} ${times(3, (i) => queue(2 - i))} label "l" = n0+n1+n2>2;`,
    );
    expect(names).toEqual(["d0n0 d1n1 d2n2"]);
    const counted = new Quotient(space, count(space, classes[0], limits), limits);
    const multiset = (state: string): string => {
      const values = state.split(",");
      return `${[0, 1, 2].map((i) => values[i] + values[5 - i]).sort()}`;
    };
    const representatives = new Set(statesOf(counted, counted.reachable));
    const expected = new Map<string, number>();
    for (const [pair, rate] of matrixOf(space, space.rates)) {
      const key = pair.split(">").map(multiset).join(">");
      if (representatives.has(pair.split(">")[0])) expected.set(key, (expected.get(key) ?? 0) + rate);
    }
    const found = [...matrixOf(counted, counted.rates)].map(([pair, rate]) => [
      pair.split(">").map(multiset).join(">"),
      rate,
    ]);
    expect(representatives.size).toBe(56);
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
    // Lifting gives each state the value of its block.
    const exits = space.manager.rowSums(counted.rates, counted.bits);
    expect(counted.lift(exits, space.reachable)).toBe(space.manager.rowSums(space.rates, space.bits));
  });
});
