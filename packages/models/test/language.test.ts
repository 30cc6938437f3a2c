import {
  checkModel,
  checkProperties,
  checkStates,
  decodeSource,
  InputError,
  parseModel,
  parseProperties,
  undefinedConstants,
} from "@sojourn/models";
import { describe, expect, test } from "vitest";

const load = (text, constants = {}) => checkModel(parseModel({ name: "m.sm", text }), constants);
const withModule = (declarations, commands = "") => `ctmc\n${declarations}\nmodule m x : [0..3]; ${commands} endmodule`;
const constant = (text) => load(withModule(`formula f = ${text};`)).definitions.get("f");

function messageOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return "no error";
}

describe("expressions", () => {
  test.each([
    ["-2^2", 4, "int"],
    ["2^3^2", 512, "int"],
    ["2^-1.0", 0.5, "double"],
    ["7/2", 3.5, "double"],
    ["8/4/2", 1, "double"],
    ["10-2-3", 5, "int"],
    ["10-2+3-4", 7, "int"],
    ["2*3/4*2", 3, "double"],
    ["1+2*3^2", 19, "int"],
    ["mod(-1,4)", 3, "int"],
    ["round(-1.5) + round(2.5)", 2, "int"],
    ["floor(-.5) + ceil(1e-3)", 0, "int"],
    ["log(8,2)", 3, "double"],
    ["func(max,1,2)", 2, "int"],
    ["min(3,.5,2)", 0.5, "double"],
    ["pow(0,0)", 1, "int"],
    ["200*365*24*60*60", 6307200000, "int"],
    ["1/0", Infinity, "double"],
    ["!1=2", 1, "bool"],
    ["!true | true", 1, "bool"],
    ["true = !false & false", 0, "bool"],
    ["false => false => false", 1, "bool"],
    ["false <=> false | true", 0, "bool"],
    ["1<2 = 3>=4", 0, "bool"],
    ["0<-1", 0, "bool"],
    ["false ? 1 : true ? 2 : 3.0", 2, "double"],
  ])("%s is %s", (text, value, type) => {
    expect(constant(text)).toMatchObject({ kind: "literal", value, type });
  });

  test("a long table of cases picks the first that holds, and is no deep tree", () => {
    const table = (x) => `${Array.from({ length: 3000 }, (_, i) => `${x}<=${i} ? ${2 * i} :`).join(" ")} -1`;
    for (const x of [0, 1499, 1500, 2999]) expect(constant(table(x)).value).toBe(2 * x);
    expect(constant(table(3000)).value).toBe(-1);
    const depth = (term) => (term.kind === "conditional" ? 1 + Math.max(depth(term.ifTrue), depth(term.ifFalse)) : 0);
    expect(depth(constant(table("x")))).toBeLessThan(32);
  });
});

describe("declarations", () => {
  test("constants may be used before they are declared, and given from outside", () => {
    const text = withModule("const a = b + 1; rate r; const int b; const bool on; prob p = r / a;");
    expect(undefinedConstants(parseModel({ name: "m", text }))).toEqual([
      { name: "r", type: "double" },
      { name: "b", type: "int" },
      { name: "on", type: "bool" },
    ]);
    expect(load(text, { r: 2, b: 3, on: true }).definitions.get("p").value).toBe(0.5);
  });

  test("renaming is simultaneous and reaches into formulas, constants and actions", () => {
    const model = load(`stochastic const A1 = 1; const A2 = 2; formula ahead = a > b;
      module one a : [0..A1]; [go] ahead -> (a'=b); endmodule
      module two = one [a=b, b=a, A1=A2, go=stop] endmodule`);
    expect(model.variables.map(({ name, high, module }) => [name, high, module])).toEqual([
      ["a", 1, 0],
      ["b", 2, 1],
    ]);
    expect(model.modules[1].commands[0]).toMatchObject({
      action: "stop",
      guard: { operator: "less", operands: [{ index: 0 }, { index: 1 }] },
      updates: [{ rate: { value: 1 }, assignments: [{ variable: 1, value: { index: 0 } }] }],
    });
  });

  test("hiding and renaming bind tightest, and interleaving weakest", () => {
    const modules = ["a", "b", "c"].map((name) => `module ${name} [s] true -> true; endmodule`).join("\n");
    expect(load(`ctmc ${modules} system a || b/{s} ||| c{s<-t} endsystem`).composition).toMatchObject({
      on: [],
      parts: [{ on: "common", parts: [{ index: 0 }, { kind: "hide" }] }, { actions: new Map([["s", "t"]]) }],
    });
  });

  test("an smp has priorities and delays, whose words stay free as names", () => {
    const [command] = load(`smp const after = 2; module m priority : bool;
      [] priority priority after -> 9 : true after mix(0.5 : det(after), 0.5 : immediate) + 1 : true after exp(1);
      endmodule`).modules[0].commands;
    expect(command.priority.value).toBe(2);
    expect(command.updates.map(({ delay }) => delay.family)).toEqual(["mix", "exp"]);
    expect(command.updates[0].delay.parts[0].delay).toMatchObject({ family: "det", parameters: [{ value: 2 }] });
  });
});

describe("a faulty model is refused with place and cause", () => {
  test.each([
    [withModule("", "[] x=0 -> (x'=1)\n[] x=1 -> true;"), /^m.sm:3:38: expected ';'/],
    [withModule("", "[] x=0 -> 1 : (x=1);"), /^m.sm:3:38: expected a prime/],
    [withModule("", "[] x=0 -> (x'=1) + (x'=2);"), /each needs a rate/],
    [withModule("", "[] x= -> true;"), /^m.sm:3:28: expected an expression, but found '->'/],
    [withModule("const S = 1;"), /^m.sm:2:7: .*'S', which is a reserved word/],
    [withModule("/* note */"), /comments start with \/\//],
    [withModule("const a = 1 − 2;"), /^m.sm:2:13: .*'−' \(U\+2212\)/],
    [withModule("const lambda = 1;", "[] true -> lamda : true;"), /'lamda'; did you mean 'lambda'/],
    [withModule("const a = flor(1.5);"), /unknown function 'flor'; did you mean 'floor'/],
    [withModule("const a = b; const b = a;"), /itself: a -> b -> a/],
    [withModule("const a; const b;"), /'a' and 'b' have no value; add `constants: a=...,b=...`/],
    [withModule("const a = x;"), /'a' must not depend on the state/],
    [withModule("const a = 2^60;"), /beyond 2\^53/],
    [withModule("const a = mod(1,0);"), /'a' is undefined/],
    [withModule("const x = 1;"), /'x' is already declared/],
    [withModule("", "[] x -> true;"), /a guard must be a Boolean/],
    [withModule("", "[] true -> (x'=x/2);"), /must be an int, but this is a double/],
    [withModule("", "[] true -> (x'=0) & (x'=1);"), /set twice/],
    [withModule("global g : bool;", "[a] true -> (g'=true);"), /cannot set the global 'g'/],
    [withModule("module n y : bool; endmodule", "[] true -> (y'=true);"), /belongs to another module/],
    [withModule("module n = m [y=z] endmodule"), /must rename the variable 'x'/],
    [withModule("module n y : [2..1]; endmodule"), /\[2..1\], is empty/],
    [withModule("module n y : bool init true; endmodule init true endinit"), /its own initial value/],
    [withModule("module n endmodule system m endsystem"), /lacks n/],
    [withModule("system m || m endsystem"), /appears twice/],
    [withModule("rewards [og] true : 1; endrewards", "[go] true -> true;"), /unknown action 'og'; did you mean 'go'/],
    [withModule("", "[] true -> true after exp(1);"), /only an smp has delays/],
    ["smp module m [] true -> true; endmodule", /needs a delay/],
    ["smp module m [] true -> true after erlang(2); endmodule", /erlang\(k, rate\)/],
    ["pta module m c : clock; endmodule", /pta is not supported/],
    ["module m endmodule", /names no type/],
    ["// nothing", /is empty/],
  ])("%s", (text, message) => {
    expect(messageOf(() => load(text))).toMatch(message);
  });

  test.each([
    [{ n: 1.5 }, /declared as int, so it cannot be 1.5/],
    [{ n: 1, m: 2 }, /no constant 'm'/],
  ])("constants %o", (constants, message) => {
    expect(messageOf(() => load(withModule("const n; const k = 1;"), constants))).toMatch(message);
  });
});

describe("limits", () => {
  const series = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join("\n");

  test.each([
    ["brackets", `formula f = ${"(".repeat(50_000)}x${")".repeat(50_000)};`],
    ["signs", `formula f = ${"-".repeat(50_000)}x;`],
    ["powers", `formula f = x${"^x".repeat(50_000)};`],
    ["quotients", `formula f = x${"*x/x".repeat(5000)};`],
    ["formulas", `formula f0 = x; ${series(5000, (i) => `formula f${i + 1} = f${i} + 1;`)}`],
    ["forward references", `${series(5000, (i) => `const c${i} = c${i + 1};`)} const c5000 = 1;`],
    ["hiding", `module n [a] true -> true; endmodule system m || n${"/{a}".repeat(5000)} endsystem`],
    ["processes", `system ${"(".repeat(50_000)}m endsystem`],
  ])("%s nested too deeply are refused", (_, text) => {
    expect(messageOf(() => load(withModule(text)))).toMatch(/^m.sm:\d+:\d+: this is nested more than/);
  });

  test("what is long but not deep is accepted", () => {
    expect(constant(`x${" + x - 1".repeat(10_000)}`).operands).toHaveLength(20_001);
    expect(constant(`${"(".repeat(450)}1${"+1)".repeat(450)}`).value).toBe(451);
    const constants = `const c0 = 0; ${series(5000, (i) => `const c${i + 1} = c${i} + 1;`)}`;
    expect(load(withModule(constants)).definitions.get("c5000").value).toBe(5000);
  });

  test("a formula is shared, not copied", () => {
    const doubling = `formula f0 = x; ${series(200, (i) => `formula f${i + 1} = f${i} + f${i};`)}`;
    const { operands } = load(withModule(doubling)).definitions.get("f200");
    expect(operands[0]).toBe(operands[1]);
  });
});

describe("files as editors save them", () => {
  const text = "// Durée\nctmc";
  const utf16 = Buffer.from(text, "utf16le");
  test.each([
    ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${text.replace("\n", "\r\n")}`)],
    ["old Mac line ends", Buffer.from(text.replace("\n", "\r"))],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16LE without a mark", utf16],
    ["UTF-16BE without a mark", Buffer.from(utf16).swap16()],
  ])("%s", (_, bytes) => {
    expect(decodeSource("m", bytes).text).toBe(text);
  });
});

describe("properties", () => {
  const model = load(withModule('label "top" = x=3; rewards "cost" true : 1; endrewards'));
  const check = (text, constants = {}) => checkProperties(parseProperties([{ name: "p", text }]), model, constants);

  test("a faulty one does not lose the others", () => {
    const properties = check(`
      const double T; // a comment; with a semicolon
      "a": P=? [ F<=T "top" ]
      "b": P=? [ F x= ];
      S=? [ x=1
      S=? [ // long
            x=2 ]
      P=? [ F y=1 ]; R=? [ S ] P>0 [ X "a">0 ]
      "a": true`);
    expect(properties.map((property) => [property.measure, property.error?.location.line])).toEqual([
      ["a", 2],
      ["b", 4],
      ["S=? [ x=1", 6],
      ["S=? [ x=2 ]", undefined],
      ["P=? [ F y=1 ]", 8],
      ["R=? [ S ]", undefined],
      ['P>0 [ X "a">0 ]', 2],
      ["a", undefined],
    ]);
  });

  test("non-breaking spaces are spaces", () => {
    const properties = check("S=? [ x=1 ] // one\nS=? [ x=2 ] \n".replaceAll(" ", "\u00a0"));
    expect(properties.map(({ formula }) => formula.kind)).toEqual(["steady", "steady"]);
  });

  test.each([
    ["F<=T (x=1)", 0, 2],
    ["F<=T(x=1)", 0, 2],
    ["F<=2*T (x=1)", 0, 4],
    ["F<max(T,3) x=1", 0, 3],
    ['F>=T !"top"', 2, Infinity],
    ["x=0 U[1,T] x=1", 1, 2],
    ["F=T x=1", 2, 2],
    ['F^{time<=T, reward{"cost"}<=5} x=1', 0, 2],
  ])("the bound of %s", (path, from, to) => {
    expect(check(`P=? [ ${path} ]`, { T: 2 })[0].formula.path.time).toMatchObject({ from, to });
  });

  test.each([
    ["P=? [ F[2,1] x=1 ]", /interval \[2, 1\] is empty/],
    ["P=? [ F<0 x=1 ]", /nothing lies within/],
    ["P=? [ F<=-1 x=1 ]", /must not be negative/],
    ["P=? [ F<=x x=1 ]", /must not depend on the state/],
    ["P>2 [ F x=1 ]", /\[0, 1\]/],
    ["P=? [ F top ]", /in quotes, "top"/],
    ['S=? [ "tpo" ]', /did you mean "top"/],
    ['R{"cots"}=? [ S ]', /did you mean "cost"/],
    ["R{2}=? [ S ]", /from 1 to 1/],
    ["R=? [ F<=1 x=1 ]", /without a bound/],
    ["filter(mean, x)", /unknown filter 'mean'/],
    ["filter(count, x)", /must be a Boolean/],
    ['"a": "a" + 1', /itself/],
    [`${"P>0 [ F ".repeat(5000)}true${" ]".repeat(5000)}`, /nested more than/],
  ])("property %# is refused", (text, message) => {
    expect(check(text)[0].error.message).toMatch(message);
  });

  test("a set of states is an expression or a label", () => {
    expect(checkStates({ name: "--to", text: '"top"' }, model)).toBe(model.labels.get("top"));
    expect(messageOf(() => checkStates({ name: "--to", text: "x+1" }, model))).toMatch(/^--to:1:1: .*a Boolean/);
  });
});

describe("Storm's spellings", () => {
  const model = load(`${withModule("const T = 2; const LRA = 3;")} rewards true : 1; endrewards`);
  const checked = (text) => checkProperties(parseProperties([{ name: "p", text }]), model)[0];
  const withoutPlaces = (text) =>
    JSON.stringify(checked(text).formula ?? checked(text).error.message, (key, value) =>
      key === "place" ? undefined : value,
    );
  const meaning = (text) => JSON.parse(withoutPlaces(text));

  test.each([
    ["LRA=? [ x=1 ]", "S=? [ x=1 ]"],
    ["LRAmax>0.5 [ x=1 ]", "S>0.5 [ x=1 ]"],
    ["R=? [ LRA ]", "R=? [ S ]"],
    ["T<=T [ F x=1 ]", "R<=2 [ F x=1 ]"],
    ["Tmin=? [ F x=1 ]", "R=? [ F x=1 ]"],
    ["P=? [ F<=T x<LRA & T<5 ]", "P=? [ F<=2 x<3 & true ]"],
  ])("%s is %s", (storm, prism) => {
    const [ours, theirs] = [storm, prism].map((text) => withoutPlaces(text).replace(/"type":"\w+",/g, ""));
    expect(JSON.parse(ours)).toEqual(JSON.parse(theirs));
    expect(meaning(prism)).toHaveProperty("kind");
  });

  test("T takes only F", () => expect(checked("T=? [ G x=1 ]").error.message).toMatch(/T takes F without a bound/));
});
