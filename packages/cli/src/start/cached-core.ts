// Compiling the core takes longer than solving a small model, so the build stores its bytecode. V8 passes over a cache
// that another version has written, and then compiles as usual.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Core from "./core.js";

const filename = join(import.meta.dirname, "core.cjs");
export const cacheFile = join(import.meta.dirname, "core.cache");

export const script = new Script(`(function (module, require) {${readFileSync(filename, "latin1")}\n})`, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});

const loaded = { exports: {} };
script.runInThisContext()(loaded, createRequire(filename));
export const core = loaded.exports as typeof Core;
