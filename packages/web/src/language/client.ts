// The page's side of the workers that read a model, so that no model can hold up typing.
import { type Fault, unlessAborted } from "@sojourn/library";
import type { Work } from "../work/work.js";
import type { Inspection } from "./inspect.js";
import type { LaidOut } from "./layout.js";

const start = (script: string) => new Worker(new URL(script, import.meta.url), { type: "module" });

function ask<Reply>(worker: Worker, request: object): Promise<Reply | { fault: Fault }> {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message = "its script could not be loaded" }) =>
      resolve({ fault: { kind: "bug", message: `a worker failed: ${message}` } });
    worker.postMessage(request);
  });
}

/** It takes one work at a time. */
export class Inspector {
  private worker: Worker | undefined = start("inspect-worker.js");

  async inspect(work: Work): Promise<Inspection> {
    this.worker ??= start("inspect-worker.js");
    const inspection: Inspection = await ask(this.worker, work);
    if (inspection.fault?.kind === "bug") {
      this.worker.terminate();
      this.worker = undefined;
    }
    return inspection;
  }
}

export function graphOf(work: Work, room: number, signal: AbortSignal): Promise<LaidOut | { fault: Fault }> {
  const worker = start("layout-worker.js");
  return unlessAborted(ask<LaidOut>(worker, { work, room }), signal).finally(() => worker.terminate());
}
