import { expect, test } from "vitest";
import { withAdvice, withFlags } from "../src/words/advice.js";

test.each([
  ["`pathWeight` needs `method: paths`", "--path-weight needs --method paths"],
  ["add `constants: N=5,T=2`, or `outOfRange: drop`", "add --const N=5,T=2, or --out-of-range drop"],
  ["`certify: false` and `absolute: true`", "--no-certify and --absolute"],
  ["no label `up`", "no label `up`"],
  ["m.sm:1:4: `omega`\n  // `omega`\n     ^", "m.sm:1:4: --omega\n  // `omega`\n     ^"],
])("%j is shown with flags", (message, shown) => expect(withFlags(message)).toBe(shown));

test.each([
  [{ reason: "memory-limit" }, {}, " Raise --max-memory."],
  [{ reason: "memory" }, {}, ""],
  [{ reason: "work", method: "gs" }, { method: "gs" }, " Try --method auto."],
  [{ reason: "work", method: "gs" }, {}, ""],
  [{ reason: "fill-in", method: "gth", alternatives: ["gs", "su"] }, { method: "gth" }, " Try --method auto or gs."],
  [{ reason: "convergence", alternatives: ["gth"] }, {}, " Try --method gth, or a larger --epsilon."],
  [{ reason: "instability", setting: "step" }, { step: 1 }, " Try a smaller --step."],
  [{ reason: "work", setting: "pathWeight" }, { pathWeight: 1e-9 }, " Try a larger --path-weight."],
  [{ reason: "accuracy", setting: "certify" }, { certify: true }, " Try without --certify."],
  [{ reason: "accuracy" }, {}, " Try --absolute if the value may be 0."],
  [{ reason: "accuracy" }, { absolute: true }, " Try a larger --epsilon."],
])("the advice for %j after %j", (refusal, settings, advice) => {
  expect(withAdvice({ message: "It failed.", ...refusal }, { settings, families: ["steady"] })).toBe(
    `It failed.${advice}`,
  );
});

test("advice stands before the line that a message quotes", () => {
  const fault = { message: "m.sm:1:1: too large\n  x\n  ^", reason: "memory-limit" } as const;
  const advised = withAdvice(fault, { settings: {}, families: [] });
  expect(advised).toBe("m.sm:1:1: too large. Raise --max-memory.\n  x\n  ^");
});
