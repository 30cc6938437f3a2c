#!/usr/bin/env node
import { startEngine } from "@sojourn/library";
import { isAddressSpaceLimited, restartWithoutGuardPages } from "./start/address-space.js";

const isLimited = isAddressSpaceLimited();
if (isLimited) await restartWithoutGuardPages();
// The engine loads on one core while the command line is read on another.
const engine = isLimited ? undefined : startEngine();
const { run } = await import("./program.js");
await run(process.argv.slice(2), engine);
// A connection to a server that has gone away leaves timers behind, which are not worth waiting for.
process.stderr.write("", () => process.exit());
