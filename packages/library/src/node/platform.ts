// What a loaded model needs of Node. `#platform` is this file, or its like for browsers.
export { ThreadRunner as LocalRunner } from "./threads.js";

export const warn = (message: string): void => process.emitWarning(message, "SojournWarning");

/** The timer does not keep the process alive. */
export const later = (action: () => void, milliseconds: number) => setTimeout(action, milliseconds).unref();
