// The script of the worker that inspects the work as it is typed.
import { inspect } from "./inspect.js";

addEventListener("message", ({ data }) => postMessage(inspect(data)));
