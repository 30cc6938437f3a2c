import { existsSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import { faultOf } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { Command, CommanderError } from "commander";
import { ask } from "./commands/ask.js";
import { addCheck } from "./commands/check.js";
import { addExport } from "./commands/export.js";
import { addInfo } from "./commands/info.js";
import { addPassage } from "./commands/passage.js";
import { addPerformability } from "./commands/performability.js";
import { refusePrismFlags } from "./commands/prism.js";
import { addSteady } from "./commands/steady.js";
import { addTransient } from "./commands/transient.js";
import { addWorker } from "./commands/worker.js";
import { exitStatus, say, sayFault } from "./output/messages.js";
import { version } from "./version.js";

const commands = [addInfo, addCheck, addSteady, addTransient, addPerformability, addPassage, addExport];

/** Runs a command line and sets the exit status. */
export async function run(words: readonly string[], engine: Worker): Promise<void> {
  process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave before we have finished.
    if (code === "EPIPE") return;
    sayFault({ kind: "input", message: `cannot write the results: ${message}` });
    process.exit(exitStatus.input);
  });
  const program = new Command("sojourn")
    .description("Solves continuous-time Markov and semi-Markov models written in the PRISM language.")
    .version(version)
    .configureOutput({ writeErr: say })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", "\nExample:\n  sojourn steady examples/datacenter.sm")
    .exitOverride();
  for (const add of commands) add(program, (asking, options) => ask(asking, options, engine));
  addWorker(program, engine);
  try {
    refusePrismFlags(words);
    const [first = ""] = words;
    if (first.includes(".") && existsSync(first)) {
      throw new InputError(`a command comes before the model, as in: sojourn check ${words.join(" ")}`);
    }
    await program.parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : exitStatus.input;
      return;
    }
    const fault = faultOf(error);
    sayFault(fault);
    process.exitCode = exitStatus[fault.kind];
  }
}
