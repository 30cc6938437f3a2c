import { Worker } from "node:worker_threads";
import { OutOfReachError } from "@sojourn/bdd";
import workerProgram from "../../generated/node-worker.js";
import { formatBytes } from "./heap.js";
import type { Host } from "./host.js";
import { type Limits, machineLimits } from "./node-limits.js";

/** A shared memory reserves its greatest size at once. The rest is for the diagrams, the threads and V8's heap. */
const ADDRESS_SPACE_SHARE = 0.6;
/** V8 would reserve hundreds of megabytes for the code of each worker. */
const CODE_MEGABYTES = 16;

export function nodeHost(program = workerProgram, limits: Limits = machineLimits()): Host {
  const isLimited = limits.addressSpace < Infinity;
  const ulimit = `ulimit -v limits the address space to ${formatBytes(limits.addressSpace)}`;
  const reservable = ADDRESS_SPACE_SHARE * limits.freeAddressSpace;
  return {
    cores: limits.cores,
    memory:
      reservable < limits.memory
        ? { bytes: reservable, cause: ulimit }
        : { bytes: limits.memory, cause: `the container has ${formatBytes(limits.memory)}` },
    residentBytes: () => process.memoryUsage.rss(),
    decodeBase64: (text) => Buffer.from(text, "base64"),
    sharedBuffer: (bytes) => new SharedArrayBuffer(bytes),
    createMemory(initial, maximum) {
      try {
        return new WebAssembly.Memory({ initial, maximum, shared: true });
      } catch (cause) {
        if (!isLimited) throw cause;
        const message = `${ulimit}, and Node reserves 10 GiB for WebAssembly unless it is started with --disable-wasm-trap-handler`;
        throw new OutOfReachError(message, { reason: "memory", cause });
      }
    },
    startWorker(workerData, { onReady, onError }) {
      const resourceLimits = isLimited ? { codeRangeSizeMb: CODE_MEGABYTES } : {};
      const worker = new Worker(program, { eval: true, workerData, execArgv: [], resourceLimits });
      // Listening for a message holds the process open, so the worker is released afterwards.
      worker.once("message", onReady).on("error", onError).unref();
      return { [Symbol.dispose]: () => void worker.terminate() };
    },
    warn: (message) => process.emitWarning(message, "SojournWarning"),
  };
}

export { nodeHost as platformHost };
