// The errors with which Redis answers. ioredis and BullMQ pass them on as text, and one from a script comes wrapped.
import { OutOfReachError } from "@sojourn/bdd";
import { InputError } from "@sojourn/models";

interface Reply {
  readonly pattern: RegExp;
  readonly meaning: string;
  /** `input` is a fault of the URL; `passing` may end by itself, so a worker waits. */
  readonly kind?: "input" | "passing";
}

const replies: readonly Reply[] = [
  { pattern: /\bNOAUTH\b/, meaning: "needs a password", kind: "input" },
  { pattern: /\bWRONGPASS\b|invalid password/, meaning: "refused the password", kind: "input" },
  { pattern: /DB index is out of range|invalid DB index/, meaning: "has no database of this number", kind: "input" },
  { pattern: /\bOOM\b/, meaning: "is full; raise its maxmemory, or delete the keys sojourn:*", kind: "passing" },
  { pattern: /\bMISCONF\b/, meaning: "takes no writes, as it cannot save to its disk", kind: "passing" },
  {
    pattern: /\b(BUSY|LOADING|MASTERDOWN|NOREPLICAS|TRYAGAIN)\b/,
    meaning: "is not ready; try again later",
    kind: "passing",
  },
  { pattern: /max number of clients/, meaning: "has too many clients", kind: "passing" },
  { pattern: /\bREADONLY\b/, meaning: "is a replica; name its primary" },
  {
    pattern: /\bNOPERM\b|executing the script can't|ACL failure|[Uu]nknown (Redis )?command/,
    meaning: "denies a command; the queue needs +@all -@dangerous +info on the keys sojourn:*",
  },
  {
    pattern: /\b(MOVED|CROSSSLOT|CLUSTERDOWN)\b|in cluster mode/,
    meaning: "is a Redis Cluster; the queue needs a single server",
  },
  { pattern: /\bDENIED\b/, meaning: "is in protected mode; give it a password" },
  { pattern: /\bWRONGTYPE\b/, meaning: "holds other data under the keys sojourn:*; use another database" },
  { pattern: /^Redis version needs/, meaning: "is too old" },
];

const replyOf = (error: Error) => replies.find(({ pattern }) => pattern.test(error.message));

export function isPassing(error: Error): boolean {
  return replyOf(error)?.kind === "passing";
}

/** What an error from the server means to the user, or undefined if it is not from the server. */
export function refusalOf(error: unknown, address: string): Error | undefined {
  if (!(error instanceof Error) || error instanceof InputError || error instanceof OutOfReachError) return undefined;
  const { meaning, kind } = replyOf(error) ?? { meaning: error.name === "ReplyError" && "refused a command" };
  if (!meaning) return undefined;
  if (kind === "input") return new InputError(`Redis at ${address} ${meaning}`);
  // An unknown command is echoed with its arguments, which can be a password or a whole script.
  const [said] = error.message.split(/,? with args beginning| script: |\n/);
  return new OutOfReachError(`Redis at ${address} ${meaning} (${said.trim()})`, { reason: "cluster" });
}
