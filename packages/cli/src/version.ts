import { readFileSync } from "node:fs";

/** The bundle lies in `dist`, one level below the manifest. */
export const version: string = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
