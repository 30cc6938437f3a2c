// The script of an engine thread in a browser.
import { InputError } from "@sojourn/models";
import { browserHost } from "@sojourn/solvers";
import { engineWith } from "../jobs/engine.js";

function refuse(path: string): never {
  throw new InputError(`a browser has no file ${path}`);
}

const host = browserHost((thread) => postMessage({ thread }, [thread.port]));
const take = engineWith((reply) => postMessage(reply), { host, chunksOf: refuse, writeLines: refuse });
addEventListener("message", ({ data }) => take(data));
