import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import workerProgram from "../../generated/node-worker.js";
import type { Host } from "./host.js";

export function nodeHost(program = workerProgram): Host {
  return {
    cores: availableParallelism(),
    decodeBase64: (text) => Buffer.from(text, "base64"),
    createMemory: (initial, maximum) => new WebAssembly.Memory({ initial, maximum, shared: true }),
    startWorker(workerData, { onReady, onError }) {
      const worker = new Worker(program, { eval: true, workerData, execArgv: [] });
      // Listening for a message holds the process open, so the worker is released afterwards.
      worker.once("message", onReady).on("error", onError).unref();
      return { [Symbol.dispose]: () => void worker.terminate() };
    },
    warn: (message) => process.emitWarning(message, "SojournWarning"),
  };
}
