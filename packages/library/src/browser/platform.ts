// What a loaded model needs of a browser.
export { WorkerRunner as LocalRunner } from "./workers.js";

export const warn = (message: string): void => console.warn(message);

export const later = (action: () => void, milliseconds: number) => setTimeout(action, milliseconds);
