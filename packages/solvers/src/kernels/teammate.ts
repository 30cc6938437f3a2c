// The whole program of a teammate thread. The build embeds it in the bundle as text.
import { workerData } from "node:worker_threads";
import { Board, instantiate } from "./board.js";

const { module, memory, board, thread, threads } = workerData;
new Board(board).serve([...instantiate(module, memory).values()], thread, threads);
