// What this process may use. A container or a batch system can grant far less than the machine has.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

export interface Limits {
  readonly cores: number;
  /** In bytes, and infinite where no control group sets one. */
  readonly memory: number;
  /** In bytes, as `ulimit -v` sets it, and how much of it is not taken yet. */
  readonly addressSpace: number;
  readonly freeAddressSpace: number;
}

/** Version 1 of control groups writes a number near 2^63 for no limit. */
const NO_LIMIT = 2 ** 62;
/** A thread's stack, code and heaps fit in a quarter of this, which leaves the rest for the model. */
const ADDRESS_SPACE_PER_THREAD = 2 ** 29;

const readText = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const limitOf = (value: number) => (value > 0 && value < NO_LIMIT ? value : Infinity);

/** The folders of our control group and of those above it, since each one's limit holds. */
function groupsOf(membership: string, controller: string): string[] {
  const own = new RegExp(`^\\d+:(?:.*,)?${controller}(?:,[^:]*)?:(.*)`, "m").exec(membership);
  const [, path] = own ?? /^0::(.*)/m.exec(membership) ?? [];
  const steps = path?.replace(/\/$/, "").split("/") ?? [];
  return steps.map((_, last) => `/sys/fs/cgroup${own ? `/${controller}` : ""}${steps.slice(0, last + 1).join("/")}`);
}

/** Node 20 knows neither a quota of CPU time nor the limit of an enclosing group. */
export function machineLimits(read = readText, cores = availableParallelism()): Limits {
  const membership = read("/proc/self/cgroup");
  const quotas = groupsOf(membership, "cpu").map((group) => {
    const text =
      read(`${group}/cpu.max`) || `${read(`${group}/cpu.cfs_quota_us`)} ${read(`${group}/cpu.cfs_period_us`)}`;
    const [quota, period] = text.split(" ").map(Number);
    return limitOf(quota / period);
  });
  const memories = groupsOf(membership, "memory").map((group) =>
    limitOf(Number(read(`${group}/memory.max`) || read(`${group}/memory.limit_in_bytes`))),
  );
  const addressSpace = limitOf(Number(/^Max address space +(\d+)/m.exec(read("/proc/self/limits"))?.[1]));
  const taken = addressSpace < Infinity ? 1024 * Number(/^VmSize:\s+(\d+)/m.exec(read("/proc/self/status"))?.[1]) : 0;
  const freeAddressSpace = addressSpace - (taken || 0);
  return {
    // Threads meet at a barrier, so one that waits for its share of CPU time holds up all the others.
    cores: Math.max(1, Math.floor(Math.min(cores, ...quotas, freeAddressSpace / ADDRESS_SPACE_PER_THREAD))),
    memory: Math.min(...memories),
    addressSpace,
    freeAddressSpace,
  };
}
