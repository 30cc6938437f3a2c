import { once } from "node:events";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { InputError, loadMatrix, loadModel, OutOfReachError } from "../dist/index.js";
import { launch, root, scratch } from "./support/command.js";
import { ENDLESS_SPEED, machine, machineUpAt, queue, queueProbability, ring } from "./support/models.js";

describe("the library", () => {
  test("answers questions with their errors", async () => {
    await using model = loadModel(machine);
    const [[steady], [transient], [checked], info] = await Promise.all([
      model.steady(),
      model.transient([0.3], { epsilon: 1e-10 }),
      model.check("S>0.7 [ up ]"),
      model.info(),
    ]);
    expect(Math.abs(steady.value - 0.75)).toBeLessThanOrEqual(steady.error.size + 1e-15);
    expect(transient).toMatchObject({ measure: "up", time: 0.3, value: expect.closeTo(machineUpAt(0.3), 9) });
    expect(checked.value).toBe(true);
    expect(info).toMatchObject({ type: "ctmc", states: 2n });
  });

  test("gives distributions with their states, and what is earned", async () => {
    await using model = loadModel(machine);
    const { probabilities, variables } = await model.distribution();
    expect([[...variables.up], [...probabilities]]).toEqual([
      [0, 1],
      [expect.closeTo(0.25, 9), expect.closeTo(0.75, 9)],
    ]);
    expect((await model.distribution(0.3, { epsilon: 1e-10 })).probabilities[1]).toBeCloseTo(machineUpAt(0.3), 9);
    const [{ value }] = await model.transient([1], { cumulative: true });
    expect(value).toBeCloseTo(0.75 + (1 - Math.exp(-4)) / 16, 5);
  });

  test("takes other constants for each question", async () => {
    await using model = loadModel(queue, { constants: { K: 2, arrival: 5 } });
    for (const K of [2, 7, 2]) {
      const [full] = await model.steady({ constants: { K } });
      expect(full.value).toBeCloseTo(queueProbability(K, K, 5), 7);
    }
  });

  test("takes a matrix, in full or by its entries", async () => {
    const options = { initial: 1, labels: { up: [1] }, rewards: { cost: [8, 0] } };
    await using full = loadMatrix(
      [
        [-3, 3],
        [1, -1],
      ],
      options,
    );
    await using sparse = loadMatrix(
      {
        size: 2,
        entries: [
          [1, 0, 1],
          [0, 1, 3],
        ],
      },
      options,
    );
    const up = machineUpAt(0.5);
    const results = [
      { measure: "up", value: expect.closeTo(up, 5) },
      { measure: "cost", value: expect.closeTo(8 * (1 - up), 5) },
    ];
    for (const model of [full, sparse]) expect(await model.transient([0.5])).toMatchObject(results);
    await expect(loadMatrix({ size: 2, entries: [[1, 0, -2]] }).info()).rejects.toThrow(
      /^row 1, column 0 of the matrix/,
    );
    expect(() => loadMatrix([[0, 1], [1]])).toThrow(/row 1 has 1 entries/);
    await expect(
      loadMatrix([
        [-3, 1],
        [3, -1],
      ]).info(),
    ).rejects.toThrow(/transpose/);
  });

  test("throws typed errors, and still hands over the results that stand", async () => {
    await using broken = loadModel(machine.replace("!up", "!upp"), { name: "m.sm" });
    const error = await broken.steady().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.location).toEqual({ file: "m.sm", line: 5, column: 7 });

    await using model = loadModel(machine);
    const results = [];
    const onResult = ({ value }) => results.push(value);
    await expect(model.check('S=? [ "down" ]; 1+1', { onResult })).rejects.toThrow(InputError);
    expect(results).toEqual([2]);
    await expect(model.steady({ epsilon: "small" })).rejects.toThrow(/epsilon must be a finite number/);
    await expect(model.steady({ epsilom: 1e-3 })).rejects.toThrow(/epsilom is not known/);
    expect(() => loadModel(machine, { threads: 0 })).toThrow(InputError);

    const bits = Array.from({ length: 40 }, (_, i) => `module m${i} x${i}:bool; []true->1:(x${i}'=!x${i}); endmodule`);
    await using huge = loadModel(`ctmc ${bits.join("\n")}`);
    const refused = await huge.check("S=? [ x0 ]", { reduce: false }).catch((thrown) => thrown);
    expect(refused).toBeInstanceOf(OutOfReachError);
    expect(refused).toMatchObject({ refusal: { reason: "memory" }, message: expect.not.stringContaining("--") });
  });

  test("explains its choices, and warns of a setting without effect", async () => {
    await using model = loadModel(machine);
    const explanations = [];
    const warned = once(process, "warning");
    await model.steady({ omega: 1.5, onExplain: (explanation) => explanations.push(explanation) });
    expect(explanations).toContainEqual(expect.objectContaining({ event: "chose", subject: "gth" }));
    expect(await warned).toMatchObject([{ name: "SojournWarning", message: expect.stringMatching(/^`omega`/) }]);
  });

  test("reports progress, stops at a signal from a timer, and answers again afterwards", async () => {
    await using model = loadModel(ring, { threads: 1 });
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && setTimeout(() => controller.abort(new Error("enough")));
    const options = { method: "su", constants: { speed: ENDLESS_SPEED }, signal: controller.signal, onProgress };
    await expect(model.transient([1], options)).rejects.toThrow("enough");
    const mine = new RangeError("from the callback");
    const throwing = () => {
      throw mine;
    };
    await expect(model.transient([1], { ...options, signal: undefined, onProgress: throwing })).rejects.toBe(mine);
    const [{ value }] = await model.transient([1], { constants: { speed: 1 } });
    expect(value).toBeCloseTo(Math.exp(-1), 5);
  });

  test("warns of an option that loading does not know", async () => {
    const warned = once(process, "warning");
    loadModel(queue, { constant: { K: 2 } });
    expect(await warned).toMatchObject([{ message: "loadModel has no option 'constant'; did you mean 'constants'?" }]);
  });

  test.each(["esm", "cjs"])("tells a program that has bundled it as %s to mark it external", async (format) => {
    const outfile = join(scratch(), format === "esm" ? "program.mjs" : "program.cjs");
    const contents =
      'import { loadModel } from "./dist/index.js"; loadModel("").info().catch((e) => console.log(e.message));';
    await build({
      stdin: { contents, resolveDir: root },
      bundle: true,
      platform: "node",
      format,
      outfile,
      logLevel: "error",
    });
    expect((await launch(process.execPath, [outfile]).ended).stdout).toMatch(/mark it external/);
  });

  test("prints nothing, and lets the process exit though the model is never disposed of", async () => {
    const deadlocking = "ctmc module m x:bool; []!x->1:(x'=true); endmodule";
    const script = `import { loadModel } from "sojourn"; await loadModel("${deadlocking}").check("P=? [ F<=1 x ]");`;
    const ended = await launch(process.execPath, ["--input-type=module", "-e", script]).ended;
    expect(ended).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
