import { onTestFinished, vi } from "vitest";

/** Changes tuned values for the rest of the test, so that a small model takes the ways of a large one. */
export function tune(section, values) {
  for (const [name, value] of Object.entries(values)) {
    const spy = vi.spyOn(section, name, "get").mockReturnValue(value);
    onTestFinished(() => spy.mockRestore());
  }
}
