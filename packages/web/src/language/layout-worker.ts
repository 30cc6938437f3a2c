// The script of the worker that lays out a graph.
import { layOut } from "./layout.js";

addEventListener("message", ({ data }) => postMessage(layOut(data.work, data.room)));
