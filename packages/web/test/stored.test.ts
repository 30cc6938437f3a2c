// Links and saved work are out in the world. The literals here must open in every later version.
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { commandLineOf, jobOf } from "../src/work/asking.js";
import { fragmentOf, workIn } from "../src/work/link.js";
import { isSuperseded, loadKept, loadTab, save } from "../src/work/storage.js";
import { workOn } from "../src/work/work.js";

const LINK =
  "#work=eJxFjz1OBDEMha-yenVAO6LCEuIAFEhQrraIZjwQ7cSOYmcpRrk7ylBQ-snf-9lx52pJBTQF_Gi9gXZIzAxCfrSMgKwLbyDMnmcEzJpLlKRioMs1oFQtXD2xgfD58nq6nFo5XRFwS7KA4DWKJRY_YDGP4jZi3kCY6Ak9YNWaD-3_eRwpH65nms4Dbrlt0dOdD9fGoxz7t44Ua-g9QIv_VdvBxdI2lmHih2cEVF7aPNg1bjZgbf6-fkT5GuJStaD3_gvkqVlL";
const SAVED = `{"version":1,"id":"7","edited":5,"work":{"name":"m.sm","model":"ctmc","companions":[],"properties":"",
  "kind":"passage","constants":{},"forms":{"passage":{"to":"x=1","quantiles":"0.5"}},"options":{}}}`;

const linkTo = (text: string | Buffer) => `#work=${deflateSync(text).toString("base64url")}`;

function storageWith(name: string, items: Record<string, string>): Record<string, string> {
  const methods = {
    getItem: (key) => storage[key] ?? null,
    setItem: (key, text) => Object.assign(storage, { [key]: text }),
  };
  const storage = Object.assign(Object.create(methods), items);
  vi.stubGlobal(name, storage);
  onTestFinished(() => void vi.unstubAllGlobals());
  return storage;
}

test("a link of version 1 asks what it did", async () => {
  const work = await workIn(LINK);
  expect(commandLineOf(work, [{ name: "K" }])).toBe(
    "sojourn transient m.sm -c K=1:3 --time 0:10 --cumulative --method su --epsilon 1e-9 --no-reduce --out-of-range drop",
  );
  expect(jobOf(work)).toMatchObject({
    files: [{ name: "m.sm", text: "ctmc" }],
    outOfRange: "drop",
    question: { kind: "transient", cumulative: true, times: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10] },
    settings: { method: "su", epsilon: 1e-9, reduce: false },
  });
});

test("any text comes back from a link", async () => {
  const texts = fc.string({ unit: "binary" }).filter((text) => !text.includes("\r"));
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const work = workOn([{ name: "m.sm", text }]);
      expect(await workIn(await fragmentOf(work))).toEqual(work);
    }),
    { numRuns: 20 },
  );
});

test.each([
  ["cut short", LINK.slice(0, -10), /damaged or cut short/],
  ["not in base64", "#work=%%", /damaged or cut short/],
  ["of another form", linkTo('{"version":1,"work":{"name":5}}'), /is damaged/],
  ["of a later version", linkTo('{"version":2}'), /later version/],
  ["far larger inside", linkTo(Buffer.alloc(17 * 2 ** 20)), /more than 16 MiB/],
])("a link that is %s is refused", async (_, link, message) => {
  await expect(workIn(link)).rejects.toThrow(message);
});

test("saved work of version 1 opens, and nothing else in the storage is touched", () => {
  const others = { "sojourn/work/8": '{"version":2}', "sojourn/work/9": "{", theme: "dark" };
  const storage = storageWith("localStorage", { "sojourn/work/7": SAVED, ...others });
  storageWith("sessionStorage", { "sojourn/tab": SAVED });
  const [kept] = loadKept();
  expect(jobOf(kept.work).question).toEqual({ kind: "passage", to: "x=1", quantiles: [0.5] });
  expect(loadTab()).toEqual(kept);
  for (let id = 10; id < 60; id++) save({ ...kept, id: String(id), edited: id });
  expect(loadKept()).toHaveLength(51);
  expect(storage).toMatchObject(others);
  expect([isSuperseded(kept), isSuperseded({ ...kept, edited: 4 })]).toEqual([false, true]);
});
