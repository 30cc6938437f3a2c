// Work that is kept: a tab's own, for a reload, and all that was edited, for later.
import * as v from "valibot";
import { pack, unpack, workSchema } from "./work.js";

const TAB_KEY = "sojourn/tab";
const WORK_PREFIX = "sojourn/work/";

const keptSchema = v.object({
  id: v.string(),
  /** When it was last edited, if it was. */
  edited: v.optional(v.number()),
  work: workSchema,
});

const tabSchema = v.object({
  ...keptSchema.entries,
  /** What `sojourn ui` served when the tab last looked, and whether the work follows it. */
  served: v.optional(v.object({ name: v.string(), text: v.string(), constants: v.string(), isFollowed: v.boolean() })),
});

export type Kept = v.InferOutput<typeof keptSchema>;
export type Tab = v.InferOutput<typeof tabSchema>;

/** A browser may deny its storage or have no room in it, and another version may have written there. */
function orNothing<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function loadTab(): Tab | undefined {
  return orNothing(() => unpack(tabSchema, sessionStorage.getItem(TAB_KEY) ?? ""));
}

/** The latest first. */
export function loadKept(): Kept[] {
  const keys = orNothing(() => Object.keys(localStorage).filter((key) => key.startsWith(WORK_PREFIX))) ?? [];
  const kept = keys.flatMap((key) => orNothing(() => unpack(keptSchema, localStorage.getItem(key) ?? "")) ?? []);
  return kept.sort((a, b) => (b.edited ?? 0) - (a.edited ?? 0));
}

export function forget({ id }: Kept): void {
  localStorage.removeItem(WORK_PREFIX + id);
}

/** Whether another tab has edited the same work since. */
export function isSuperseded({ id, edited = 0 }: Kept): boolean {
  const stored = orNothing(() => unpack(keptSchema, localStorage.getItem(WORK_PREFIX + id) ?? ""));
  return (stored?.edited ?? 0) > edited;
}

/** Tells whether it could. */
export function save(tab: Tab): boolean {
  const { id, edited, work } = tab;
  const saved = orNothing(() => {
    sessionStorage.setItem(TAB_KEY, pack(tab));
    if (edited === undefined) return true;
    localStorage.setItem(WORK_PREFIX + id, pack({ id, edited, work }));
    return true;
  });
  return saved ?? false;
}
