import type { OptionTable } from "../core/index.js";

export const simulationOptions = {
  seed: {
    type: "number",
    summary: "repeats a simulation exactly (default: 1)",
    rule: "a whole number from 0",
    holds: (seed: number) => Number.isSafeInteger(seed) && seed >= 0,
  },
  confidence: {
    type: "number",
    summary: "the probability that an interval holds the true value (default: 0.99)",
    rule: "above 0 and below 1",
    holds: (level: number) => level > 0 && level < 1,
  },
} as const satisfies OptionTable;
