import { OutOfReachError } from "@sojourn/bdd";
import { formatBytes, MOST_BYTES } from "./heap.js";
import type { Host, WorkerData } from "./host.js";

/**
 * A browser starts a worker only once its parent is idle, which a solver never is. So it asks the page for its threads.
 * The page sends to the port nothing when the thread is ready, or the text of its error; a message from the port ends it.
 */
export interface ThreadRequest {
  readonly data: WorkerData;
  readonly port: MessagePort;
}

/** In GiB, where the browser does not tell. */
const USUAL_DEVICE_MEMORY = 4;
/** A browser ends a tab that takes too much, without a word. */
const DEVICE_SHARE = 0.5;

/** Threads need a page to ask, and cross-origin isolation, without which no memory can be sent to another thread. */
export function browserHost(requestThread?: (request: ThreadRequest) => void): Host & Required<Pick<Host, "memory">> {
  const { deviceMemory = USUAL_DEVICE_MEMORY } = navigator as { deviceMemory?: number };
  const bytes = Math.min(DEVICE_SHARE * deviceMemory * 2 ** 30, MOST_BYTES);
  return {
    cores: requestThread && crossOriginIsolated ? navigator.hardwareConcurrency : 1,
    memory: { bytes, cause: `a tab is given ${formatBytes(bytes)}` },
    decodeBase64: (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0)),
    sharedBuffer: (bytes) => new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(bytes),
    createMemory(initial, maximum) {
      try {
        return new WebAssembly.Memory({ initial, maximum, shared: true });
      } catch (cause) {
        throw new OutOfReachError("the browser grants the solver no memory", { reason: "memory", cause });
      }
    },
    startWorker(data, { onReady, onError }) {
      const { port1: own, port2: port } = new MessageChannel();
      own.onmessage = ({ data: error }) => (error ? onError(new Error(error)) : onReady());
      requestThread?.({ data, port });
      return { [Symbol.dispose]: () => own.postMessage(undefined) };
    },
    warn: (message) => console.warn(message),
  };
}

export { browserHost as platformHost };
