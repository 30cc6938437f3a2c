#!/usr/bin/env node
import { startEngine } from "@sojourn/library";

// The engine loads on one core while the command line is read on another.
const engine = startEngine();
const { run } = await import("./program.js");
await run(process.argv.slice(2), engine);
// A connection to a server that has gone away leaves timers behind, which are not worth waiting for.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
