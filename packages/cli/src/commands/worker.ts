import type { Worker } from "node:worker_threads";
import { ThreadRunner } from "@sojourn/library";
import type { Command } from "commander";
import { addExample, addMachine, type Options } from "./options.js";
import { Signals } from "./signals.js";

export function addWorker(program: Command, engine?: Worker): void {
  const command = program.command("worker").description("serve the jobs of a cluster");
  addExample(addMachine(command), "worker --queue redis://localhost:6379 --threads 1");
  command.action(async (options: Options) => {
    const [{ connect }, { serve }] = await Promise.all([
      import("../queue/connection.js"),
      import("../queue/worker.js"),
    ]);
    const connection = await connect(options.queue);
    using signals = new Signals();
    await using runner = new ThreadRunner(options, 1, engine);
    await serve(connection, runner, signals.interruption);
  });
}
