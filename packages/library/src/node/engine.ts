// The script of an engine thread on Node.
import { parentPort } from "node:worker_threads";
import { engineWith } from "../jobs/engine.js";
import { chunksOf, writeLines } from "./files.js";

parentPort?.on(
  "message",
  engineWith((reply) => parentPort?.postMessage(reply), { chunksOf, writeLines }),
);
