import { OutOfReachError } from "@sojourn/bdd";
import { checkStates, InputError, UnboundedError } from "@sojourn/models";
import { describe, expect, test } from "vitest";
import { matrixOf, spaceOf, statesOf } from "./support/spaces.js";

const ctmc = (body: string, rest = "") => `ctmc module m ${body} endmodule ${rest}`;
const smp = (body: string, rest = "") => `smp module m x : [0..2]; ${body} endmodule ${rest}`;
const times = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, i) => make(i));

/** The number of states, and the work in the manager's reports, which does not depend on the machine. */
function measure(text: string) {
  let work = 1;
  const space = spaceOf(text, { onProgress: () => work++ });
  return { states: space.countStates(space.reachable), work, space };
}

describe("wide ranges", () => {
  test.each([
    ["x : [0..1000000000]; [] x<2 -> (x'=x+1);", 3n],
    ["x : int; [] x<1000000 -> (x'=x+1); [] x>0 -> (x'=x-1);", 1000001n],
    ["x : int; [] x>-3000 -> (x'=x-3);", 1001n],
    ["x : [0..999999]; [] true -> (x'=mod(x+1, 1000000));", 1000000n],
    ["x : [0..999999]; [] true -> (x'=min(x+1, 999999));", 1000000n],
    ["x : [0..1000000000] init 1000000000; [] x>0 -> (x'=floor(x/2));", 31n],
    ["x : int init 1; [] x<pow(2,40) -> (x'=2*x);", 41n],
    ["x : [0..1000000000]; [] x=0 -> 1 : (x'=1) + 1 : (x'=999999999);", 3n],
    ["x : [0..2047]; y : [0..2047]; [] x<2047 -> (x'=x+1); [] x>0 & y<2047 -> (x'=x-1) & (y'=y+1);", 2048n * 2048n],
  ])("%s costs far less than its values", (body, count) => {
    const { states, work } = measure(ctmc(body));
    expect(states).toBe(count);
    expect(work).toBeLessThan(100);
  });

  test("values that only dropped updates ask for do not keep the search going", () => {
    const body =
      "w : int; y : [0..1]; [] w=0 -> 1 : (w'=w+1000) & (y'=2) + 1 : (y'=1); [] y=0 -> (w'=w-77) & (y'=3); [] y=1 -> (w'=5*w+900) & (y'=2);";
    const space = spaceOf(ctmc(`${body} [] w=0 -> (w'=333); [] w=333 -> (w'=w*w) & (y'=2);`), { outOfRange: "drop" });
    expect(statesOf(space, space.reachable)).toEqual(["0,0", "0,1", "333,0", "333,1"]);
  });

  test("an initial condition may tie variables without bounds", () => {
    const space = spaceOf(ctmc("x : int; y : int;", "init x>=0 & x<2 & y=x+7 endinit"));
    expect(statesOf(space, space.initial)).toEqual(["0,7", "1,8"]);
  });

  test.each([
    "n : int; [] true -> 20 : (n'=n+1); [] n>0 -> 0.5*n : (n'=n-1);",
    "n : int init 1; [] true -> (n'=2*n);",
    "n : [-1000000000..0] init 0; b : bool; [] true -> 1 : (n'=n-1) + 1 : (b'=!b);",
    "m : int; n : int; [] true -> (m'=m+1); [] m>0 -> m : (m'=m-1) & (n'=n+1); [] n>0 -> n : (n'=n-1);",
  ])("%s is refused with the variable that grows", (body) => {
    expect(() => spaceOf(ctmc(body))).toThrow(
      expect.objectContaining({ constructor: UnboundedError, variable: expect.stringMatching(/^[mn]$/) }),
    );
  });
});

describe("cost", () => {
  test.each([
    [
      "modules on one global",
      (n: number) =>
        `ctmc global g : bool; ${times(n, (i) => `module m${i} x${i} : bool; [] !g & !x${i} -> (x${i}'=true) & (g'=true); [] x${i} -> (x${i}'=false) & (g'=false); endmodule`).join("\n")}`,
      60,
    ],
    [
      "commands",
      (n: number) => ctmc(`s : [0..${n}]; ${times(n, (i) => `[] s=${i} -> ${i + 1} : (s'=${i + 1});`).join("\n")}`),
      300,
    ],
  ])("grows about in step with the %s", (_, make, size) => {
    const [few, many] = [size, 10 * size].map((n) => measure(make(n)));
    expect([few.states, many.states]).toEqual([BigInt(size + 1), BigInt(10 * size + 1)]);
    expect(many.work).toBeLessThan(20 * few.work);
  });

  test.each([
    [
      "modules",
      (i: number) =>
        `module m${i} x${i} : [0..3] init ${i ? 0 : 3}; [a${i}] x${i}>0 -> (x${i}'=x${i}-1); [a${(i + 29) % 30}] x${i}<3 -> (x${i}'=x${i}+1); endmodule`,
      "",
    ],
    [
      "variables",
      (i: number) => `global x${i} : [0..3] init ${i ? 0 : 3};`,
      `module m ${times(30, (i) => `[] x${i}>0 -> (x${i}'=x${i}-1) & (x${(i + 1) % 30}'=x${(i + 1) % 30}+1);`).join(" ")} endmodule`,
    ],
  ])("does not depend much on the order of the %s in a ring", (_, declare, rest) => {
    const [tidy, shuffled] = [1, 13].map((stride) =>
      measure(`ctmc ${times(30, (i) => declare((i * stride) % 30)).join("\n")} ${rest}`),
    );
    expect([tidy.states, shuffled.states]).toEqual([4960n, 4960n]);
    const size = ({ space }: typeof tidy) => space.manager.size(space.rates);
    expect(size(shuffled)).toBeLessThan(1.5 * size(tidy));
  });

  test("a long chain of components is not walked one by one", () => {
    const space = spaceOf(ctmc("x : [0..1000000]; b : bool; [] true -> (b'=!b); [] x<1000000 -> (x'=x+1);"));
    expect(space.graph.bottomComponents().classes.map((set) => statesOf(space, set))).toEqual([
      ["1000000,0", "1000000,1"],
    ]);
    expect(space.manager.usage.nodes).toBeLessThan(10_000);
  });

  test("is refused beyond the memory limit", () => {
    const text = ctmc("x : [0..100000]; [] x<100000 -> x+1 : (x'=x+1);");
    expect(() => spaceOf(text, { maxMemory: 2 ** 20 })).toThrow(OutOfReachError);
  });
});

describe("faults", () => {
  test.each([
    [
      ctmc("x : [0..2]; [] true -> (x'=x+1);"),
      /:1:\d+: in the reachable state \(x=2\), this update sets x to 3.*`outOfRange: drop`/,
    ],
    [ctmc("x : [0..4]; [] x<4 -> 2.5-x : (x'=x+1);"), /\(x=3\), this rate is negative \(-0.5\)/],
    [ctmc("x : [0..1]; [] true -> 1/x : true;"), /\(x=0\), this rate is infinite/],
    [ctmc("x : [0..1]; [] true -> x/x : true;"), /\(x=0\), this rate is undefined/],
    [ctmc("x : [0..1]; up : bool; [] mod(3,x)=0 -> true;"), /\(x=0, up=false\), this guard is undefined/],
    [ctmc("x : [0..1]; [] true -> (x'=mod(1,x));"), /new value of x is undefined/],
    [ctmc("x : [0..1];", "init x=2 endinit"), /no state satisfies/],
    [ctmc("x : int;", "init x>2 endinit"), /infinitely many values of x/],
    [smp("[] true -> 1 : true after uniform(3, 1);"), /uniform\(3, 1\), but uniform needs 0 <= a <= b/],
    [smp("[] x<2 -> 1 : (x'=x+1) after exp(1-x);"), /\(x=1\), this delay is exp\(0\)/],
    [smp("[] true -> 1 : true after mix(0.5 : exp(1), 0.4 : det(1));"), /0.5, 0.4; .* add up to 1/],
    [smp("[] x=0 -> 1 : (x'=1) after exp(1); [] x>0 -> 1 : (x'=3-x) after det(0);"), /\(x=1\), time stands still/],
    [smp("[] true priority mod(1,x) -> 1 : true after exp(1);"), /priority is undefined/],
    [smp("[a] true -> 1 : true;"), /must name a delay.*none does/],
    [smp("[a] true -> 1 : true after exp(1);", "module n [a] true -> 1 : true after exp(1); endmodule"), /the second/],
  ])("%s", (text, message) => {
    expect(() => spaceOf(text)).toThrow(InputError);
    expect(() => spaceOf(text)).toThrow(message);
  });

  test.each([
    ["x*1e-200*1e-200", 1n],
    ["1/pow(2.0, 400*x)", 3n],
    ["1/(1/(2-x))", 2n],
  ])("are none where the rate %s comes to 0", (rate, states) => {
    expect(measure(ctmc(`x : [1..5]; [] x<5 -> ${rate} : (x'=x+1);`)).states).toBe(states);
  });

  test("are none where the state is not reached or a partner is not ready", () => {
    const space = spaceOf(
      ctmc(
        "x : [0..3]; [a] true -> 1.5-x : (x'=x+1); [] x=3 -> 1/0 : (x'=9);",
        "module n [a] x<2 -> 2 : true; endmodule",
      ),
    );
    expect(Object.fromEntries(matrixOf(space, space.rates))).toEqual({ "0>1": 3, "1>2": 1 });
    expect(space.warnings).toEqual([expect.stringContaining("(x=2) is a deadlock")]);
  });

  test("in a reward or a property show when it is used", () => {
    const space = spaceOf(ctmc("x : [0..1]; [] true -> (x'=1-x);", "rewards true : 1/x; endrewards"));
    const states = (text: string) => checkStates({ name: "property", text }, space.model);
    expect(() => space.rewards(space.model.rewards[0])).toThrow(/\(x=0\), this reward is infinite/);
    expect(() => space.evaluate(states("mod(1,x)=0"))).toThrow(/\(x=0\), this is undefined/);
    expect(statesOf(space, space.evaluate(states("mod(1,x)=0"), space.evaluate(states('!"init"'))))).toEqual(["1"]);
  });
});
