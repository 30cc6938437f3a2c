// The script of a solver's thread in a browser.
import { batchKernel, serve } from "@sojourn/solvers";

addEventListener("message", ({ data }) => serve(data, () => postMessage(undefined), batchKernel));
