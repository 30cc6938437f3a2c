// The compiled model, against the interpreter and the table of operators.
import { binaryOperators, checkModel, checkStates, compileProgram, parseModel } from "@sojourn/models";
import { Process } from "@sojourn/solvers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, interpret } from "../../models/test/support/interpreter.js";
import { randomModel } from "../../models/test/support/random-models.js";
import { expectSums } from "../../models/test/support/spaces.js";
import "../../../test/seed.js";
import { randomRun } from "../src/backends/index.js";
import { check } from "./support/ask.js";

const modelOf = (text: string) => checkModel(parseModel({ name: "model", text }), {});

test.for(["ctmc", "smp"] as const)(
  "along a run of a random %s, each state has the interpreter's transitions",
  (type) => {
    let events = 0;
    const property = fc.property(randomModel(type), (text) => {
      const model = modelOf(text);
      const { transitions, initial } = interpret(model);
      const [label, [structure]] = [model.labels.get("some"), model.rewards];
      const program = compileProgram(model, { watched: [label], rewards: [structure] }, "drop");
      const process = new Process(program);
      const { state, variables, rates, watched, earnings, earned } = process.compiled;
      const pays = (action, at) =>
        structure.items.reduce(
          (sum, item) => sum + (item.action === action && evaluate(item.guard, at) ? evaluate(item.value, at) : 0),
          0,
        );
      process.random.seek(1, 0, 0);
      process.start([{ values: initial[0], upTo: 1 }]);
      do {
        const [source, saved] = [[...variables], state.slice()];
        expect([watched[0], earnings[0]]).toEqual([evaluate(label, source), pays(undefined, source)]);
        const scale = type === "smp" ? rates.reduce((a, b) => a + b, 0) : 1;
        const found = new Map();
        for (const [transition, rate] of [...rates].entries()) {
          if (rate === 0) continue;
          earned[0] = 0;
          process.take(transition);
          const key = `${program.actions[transition]} ${variables} ${earned[0]}`;
          found.set(key, (found.get(key) ?? 0) + rate / scale);
          state.set(saved);
        }
        const own = transitions.filter((one) => `${one.source}` === `${source}`);
        expectSums(
          found,
          own.map(({ action, target, rate }) => [`${action} ${target} ${pays(action, source)}`, rate]),
        );
        events++;
      } while (process.events < 20 && !process.advance(Infinity, process.events + 1));
    });
    fc.assert(property, { numRuns: 12 });
    expect(events).toBeGreaterThan(60);
  },
);

test("each operator computes what the table says, also on undefined operands", () => {
  const model = modelOf("ctmc module m a : [-3..3]; b : [-3..3]; [] true -> true; endmodule");
  const place = model.variables[0].place;
  const operandsOf = (texts: string[]) =>
    texts.map((text) => checkStates({ name: "operand", text: `(${text}) = (${text})` }, model).operands[0]);
  const [numbers, conditions] = [operandsOf(["a", "b", "b/a"]), operandsOf(["a>0", "b>0", "b/a>0"])];
  for (const operator of Object.keys(binaryOperators)) {
    const [a, b, partial] = operator === "and" || operator === "or" ? conditions : numbers;
    for (const operands of [
      [a, b],
      [b, partial],
      [partial, a],
    ]) {
      const expression = { kind: "binary", type: "double", operator, operands, place };
      const process = new Process(compileProgram(model, { watched: [expression], rewards: [] }));
      for (const values of [-2, 0, 1, 3].flatMap((x) => [-1, 0, 2].map((y) => [x, y]))) {
        const [expected, start] = [evaluate(expression, values), () => process.start([{ values, upTo: 1 }])];
        if (Number.isNaN(expected)) expect(start).toThrow("is undefined");
        else
          expect([operator, values, start() ?? process.compiled.watched[0] + 0]).toEqual([
            operator,
            values,
            expected + 0,
          ]);
      }
    }
  }
});

test("the code holds none of the user's names", () => {
  const model =
    modelOf(`smp module zebra zebra1 : [0..1]; [zebra2] true -> (zebra1'=1-zebra1) after exp(1/zebra1); endmodule
    label "zebra3" = zebra1=0; rewards "zebra4" [zebra2] true : 1; endrewards`);
  expect(compileProgram(model, { watched: [...model.labels.values()], rewards: model.rewards }).source).not.toMatch(
    /zebra/,
  );
});

const simulated = (model: string, property: string) =>
  check(model, property, { method: "simulation", epsilon: 0.1 })[0];
const many = (count: number, write: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => write(at + 1)).join("\n");

test("600 commands, which are drawn in groups of groups, fire in proportion to their rates", () => {
  const commands = many(600, (k) => `[] x=${k <= 300 ? 0 : 1} -> ${k} : (x'=${k <= 300 ? 1 : k});`);
  const { value, error } = simulated(`ctmc module m x : [0..600]; ${commands} endmodule`, "P=? [ F x>500 ]");
  expect(Math.abs(value - 55_050 / 135_150)).toBeLessThan(error.size);
});

test("20 parties, whose combinations are not listed, choose independently", () => {
  const coins = many(
    20,
    (k) => `module m${k} x${k} : [0..2]; [toss] x${k}=0 -> 0.9 : (x${k}'=1) + 0.1 : (x${k}'=2); endmodule`,
  );
  const { value, error } = simulated(`dtmc ${coins}`, "P=? [ X x1=1 & x7=1 & x20=2 ]");
  expect(Math.abs(value - 0.081)).toBeLessThan(error.size);
});

test.for([
  ["ctmc", "x<3 -> 2-2*x-0.5*x : (x'=x+1)", "(x=1), this rate is negative (-0.5)"],
  ["ctmc", "true -> (x'=x+2)", "(x=2), this update sets x to 4, outside its range [0..3]"],
  ["ctmc", "mod(3, 1-x)=0 -> (x'=1)", "(x=1), this guard is undefined"],
  ["dtmc", "true -> 0.5 : (x'=1) + 0.5-x/4 : true", "(x=1), the probabilities of this command sum to 0.75"],
  ["smp", "true -> (x'=1) after uniform(0, 1-2*x)", "(x=1), this delay is uniform(0, -1), but uniform needs"],
  [
    "smp",
    "true -> (x'=1) after mix(0.5 : det(1), 0.5-x/4 : det(2))",
    "(x=1), the probabilities of this mixture are 0.5, 0.25",
  ],
])("a run of a %s with %s shows the state at fault", ([type, command, message]) => {
  const run = randomRun(modelOf(`${type} module m x : [0..3]; [] ${command}; endmodule`));
  expect(() => Array.from({ length: 100 }, () => run.next())).toThrow(message);
});
