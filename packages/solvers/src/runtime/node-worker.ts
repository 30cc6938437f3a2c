// The whole program of a worker thread on Node. The build embeds it in the bundle as text.
import { parentPort, workerData } from "node:worker_threads";
import { batchKernel } from "../simulation/runs/batch.js";
import { serve } from "./job-control.js";

serve(workerData, () => parentPort?.postMessage("ready"), batchKernel);
