// Builds the parser, the kernels and the bundle; with --browser also the page, and with --types the declarations.
// Needs no pnpm.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bindingsOf, entryOf, kernelsOf } from "./bindings.mjs";
import { filesOf, root, step } from "./steps.mjs";

const at = (path) => join(root, path);
const tools = ["scripts/build.mjs", "package.json", "tsconfig.json"];
const sources = ["bdd", "models", "solvers", "checker", "library", "report", "cli"].map(
  (name) => `packages/${name}/src`,
);
const generated = ["packages/models/generated", "packages/solvers/generated"];
const bundling = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  // The `main` of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  logLevel: "warning",
};

function write(path, text) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), text);
}

/** A generated module that exports one string, so that nothing has to be located on disk at run time. */
function embed(path, text) {
  write(`${path}.js`, `export default ${JSON.stringify(text)};\n`);
  write(`${path}.d.ts`, "declare const text: string;\nexport default text;\n");
}

const parser = "packages/models/generated/parser";
const grammar = "packages/models/src/prism/grammar.peggy";
await step("parser", { inputs: [...tools, grammar], outputs: [`${parser}.js`] }, async () => {
  const { default: peggy } = await import("peggy");
  const options = { allowedStartRules: ["Model", "Properties", "States"], format: "es", grammarSource: grammar };
  write(`${parser}.js`, peggy.generate(readFileSync(at(grammar), "utf8"), { ...options, output: "source" }));
  const declarations = [
    "export function parse<Tree>(text: string, options: { startRule: string; reader: object }): Tree;",
    'export type Expectation = import("peggy").parser.Expectation;',
    "export class SyntaxError { expected: Expectation[] | null; location: { start: { offset: number } } }",
  ];
  write(`${parser}.d.ts`, declarations.join("\n"));
});

const assembly = "packages/solvers/assembly";
const bindings = "packages/solvers/generated/bindings";
const entry = "packages/solvers/generated/entry.as.ts";
await step("bindings", { inputs: ["scripts/bindings.mjs", assembly], outputs: [`${bindings}.ts`, entry] }, () => {
  const files = readdirSync(at(assembly)).sort();
  const found = kernelsOf(files.map((file) => [file, readFileSync(at(`${assembly}/${file}`), "utf8")]));
  write(`${bindings}.ts`, bindingsOf(found));
  write(entry, entryOf(found));
});

const kernels = "packages/solvers/generated/kernels";
await step("kernels", { inputs: [...tools, assembly, entry], outputs: [`${kernels}.js`] }, async () => {
  const { default: asc } = await import("assemblyscript/asc");
  const flags = "-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --noExportMemory";
  const memory = "--initialMemory 1 --maximumMemory 65536";
  const files = [entry, "--baseDir", root, "--outFile", "kernels.wasm"];
  // Names are kept for the profiler. Warning 112 is about vectors crossing to JavaScript, which none does.
  const { error } = await asc.main([...files, ...`${flags} ${memory} --debug --disableWarning 112`.split(" ")], {
    stderr: process.stderr,
    writeFile: (_name, binary) => embed(kernels, Buffer.from(binary).toString("base64")),
  });
  if (error) throw error;
});

const worker = "packages/solvers/generated/node-worker";
await step(
  "worker",
  {
    inputs: [
      ...tools,
      `${bindings}.ts`,
      ...["core", "runtime", "simulation"].map((name) => `packages/solvers/src/${name}`),
    ],
    outputs: [`${worker}.js`],
  },
  async () => {
    const { build } = await import("esbuild");
    const entryPoints = ["packages/solvers/src/runtime/node-worker.ts"];
    embed(
      worker,
      (await build({ ...bundling, entryPoints, format: "cjs", minify: true, write: false })).outputFiles[0].text,
    );
  },
);

/** Takes the lower packages from the one script whose bytecode is cached, instead of bundling them again. */
const fromCachedCore = {
  name: "cached core",
  setup(build) {
    build.onResolve({ filter: /^(@sojourn\/(bdd|models|solvers|checker)|papaparse)$/ }, ({ path }) => ({
      path: path.split("/").at(-1),
      namespace: "core",
    }));
    build.onLoad({ filter: /./, namespace: "core" }, ({ path }) => ({
      contents: `module.exports = require("./cached-core.ts").core.${path};`,
      resolveDir: at("packages/cli/src/start"),
    }));
  },
};

await step("bundle", { inputs: [...tools, ...sources, ...generated], outputs: ["dist/sojourn.js"] }, async () => {
  const { build } = await import("esbuild");
  const { dependencies } = JSON.parse(readFileSync(at("package.json"), "utf8"));
  mkdirSync(at("dist"), { recursive: true });
  for (const file of readdirSync(at("dist"))) if (/\.(c?js|cache)$/.test(file)) rmSync(at(`dist/${file}`));
  const common = { ...bundling, outdir: "dist", external: Object.keys(dependencies) };
  // Shared chunks keep a class identical across the entry points, and leave out what is imported only on demand.
  const split = { ...common, format: "esm", splitting: true };
  const library = {
    index: "packages/library/src/public.ts",
    bdd: "packages/bdd/src/public.ts",
    models: "packages/models/src/public.ts",
    solvers: "packages/checker/src/public.ts",
  };
  await build({ ...split, entryPoints: library, chunkNames: "library-[hash]" });

  // The command and its engine thread are bundled apart and shrunk, because every file and byte slows their start.
  // Names are kept, for stack traces.
  const shrunk = { minifyWhitespace: true, minifySyntax: true, lineLimit: 200 };
  const script = (name, entry) => ({
    ...common,
    ...shrunk,
    entryPoints: { [name]: `packages/${entry}.ts` },
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
  });
  const plugins = [fromCachedCore];
  // Valibot is one large file, of which the command needs a small part.
  const external = common.external.filter((name) => name !== "valibot");
  await build({ ...script("core", "cli/src/start/core"), external });
  // One character beyond ASCII would double the size of the script in memory. esbuild leaves them only in patterns.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  write("dist/core.cjs", readFileSync(at("dist/core.cjs"), "utf8").replace(/[\x80-\uffff]/g, escaped));
  await build({ ...script("engine", "library/src/node/engine"), plugins });
  await build({ ...split, ...shrunk, plugins, external, entryPoints: ["packages/cli/src/program.ts"] });
  // On its own, the entry holds nothing but the start of the engine's thread.
  const main = { entryPoints: { sojourn: "packages/cli/src/main.ts" }, external: ["./program.js"] };
  await build({ ...common, ...shrunk, ...main, format: "esm" });
  await build(script("warm-up", "cli/src/start/warm-up"));
  execFileSync(process.execPath, [at("dist/warm-up.cjs")], { stdio: "inherit" });
  rmSync(at("dist/warm-up.cjs"));
  chmodSync(at("dist/sojourn.js"), 0o755);
});

if (process.argv.includes("--browser")) await import("./browser.mjs");

if (process.argv.includes("--types")) {
  await step("declarations", { inputs: [...tools, ...sources], outputs: ["dist/types"] }, () => {
    const types = at("dist/types");
    rmSync(types, { recursive: true, force: true });
    const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", types];
    execFileSync(process.execPath, [at("node_modules/typescript/bin/tsc"), ...flags], { cwd: root, stdio: "inherit" });
    // The workspace's package names are private, so the published declarations use paths instead.
    for (const file of filesOf(types)) {
      const up = "../".repeat(file.slice(types.length).split(/[\\/]/).length - 2);
      writeFileSync(file, readFileSync(file, "utf8").replace(/"@sojourn\/(\w+)"/g, `"${up}$1/src/index.js"`));
    }
  });
}
