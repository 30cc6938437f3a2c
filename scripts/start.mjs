// `npm start` solves an example; `npm start -- ARGS` runs any command.
import { join, relative } from "node:path";
import { root } from "./steps.mjs";

await import("./setup.mjs");
// npm moves to the package's root, but the user's paths are relative to where they stand.
process.chdir(process.env.INIT_CWD ?? ".");
if (process.argv.length === 2) process.argv.push("steady", relative(".", join(root, "examples/datacenter.sm")));
await import("../dist/sojourn.js");
