import { expect, test } from "vitest";
import { machineLimits, Workspace } from "../src/runtime/index.js";
import { nodeHost } from "../src/runtime/node-host.js";

const limitsWith = (files: Record<string, string>) => machineLimits((path) => files[path] ?? "", 64);
const GiB = 2 ** 30;

test("what the process holds outside the workspace is not spare", () => {
  const spareWith = (outside) => {
    const host = { ...nodeHost(), residentBytes: () => outside + workspace.heap.peak };
    using workspace = new Workspace({ threads: 1, maxMemory: GiB, mostResident: 1.5 * GiB }, host);
    return workspace.spareBytes + workspace.heap.used;
  };
  expect(spareWith(0.25 * GiB)).toBe(GiB);
  expect(spareWith(0.75 * GiB)).toBe(0.75 * GiB);
});

test.each([
  ["no control group", {}, { cores: 64, memory: Infinity }],
  [
    "a container of version 2",
    {
      "/proc/self/cgroup": "0::/\n",
      "/sys/fs/cgroup/cpu.max": "250000 100000\n",
      "/sys/fs/cgroup/memory.max": `${GiB}\n`,
    },
    { cores: 2, memory: GiB },
  ],
  [
    "a batch job whose limit is on an enclosing group",
    {
      "/proc/self/cgroup": "0::/job/task\n",
      "/sys/fs/cgroup/job/memory.max": `${GiB}\n`,
      "/sys/fs/cgroup/job/task/memory.max": "max\n",
      "/sys/fs/cgroup/job/task/cpu.max": "max 100000\n",
    },
    { cores: 64, memory: GiB },
  ],
  [
    "a container of version 1",
    {
      "/proc/self/cgroup": "4:memory:/docker/a\n3:cpuset:/\n2:cpu,cpuacct:/docker/a\n0::/\n",
      "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n",
      "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
      "/sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
    },
    { cores: 1, memory: Infinity },
  ],
])("the limits of %s", (_, files, limits) => expect(limitsWith(files)).toMatchObject(limits));

test("a workspace keeps to its container, and calls a limit raisable only if it is", () => {
  const host = nodeHost(undefined, { ...limitsWith({}), cores: 1, memory: GiB });
  const refusal = (bytes: number, maxMemory?: number) => new Workspace({ maxMemory }, host).heap.refusal("This", bytes);
  expect(new Workspace({}, host).heap.limit).toBe(GiB);
  expect(refusal(GiB / 2, GiB / 4).refusal.reason).toBe("memory-limit");
  expect(refusal(2 * GiB, GiB / 4)).toMatchObject({
    refusal: { reason: "memory" },
    message: expect.stringContaining("the container has 1.0 GiB"),
  });
  expect(() => new Workspace({}, host).require(2, Infinity)).toThrow(
    /^Solving over 1e308 states needs over 1e308 bytes/,
  );
});
