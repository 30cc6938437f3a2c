// Names, and the wording of messages about them.

/** Longer names are not compared letter by letter, which takes quadratic time. */
const LONGEST_COMPARED = 64;
/** Up to this many names are listed when none is near. */
const LONGEST_LIST = 8;

/** `a`, `a and b`, `a, b and c`. */
export function listOf(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** The end of a message about an unknown name: the nearest known one, or all if they are few, or nothing. */
export function suggest(name: string, known: Iterable<string>, quote = "'"): string {
  const candidates = [...known];
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of name.length > LONGEST_COMPARED ? [] : candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least && distance < name.length) [nearest, least] = [candidate, distance];
  }
  const quoted = (text: string): string => quote + text + quote;
  if (nearest !== undefined) return `; did you mean ${quoted(nearest)}?`;
  if (candidates.length === 0 || candidates.length > LONGEST_LIST) return "";
  return `; there ${candidates.length === 1 ? "is only" : "are"} ${listOf(candidates.map(quoted))}`;
}

/** The wish, or else the first of `wish_2`, `wish_3`, ... that is not taken. It is then taken. */
export function freshName(wish: string, taken: Set<string>): string {
  let name = wish;
  for (let number = 2; taken.has(name); number++) name = `${wish}_${number}`;
  taken.add(name);
  return name;
}

/** Insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
