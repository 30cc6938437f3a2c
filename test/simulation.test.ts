import { describe, test } from "vitest";
import { startCluster, until } from "./support/cluster.js";
import { findProgram } from "./support/command.js";
import { queue } from "./support/models.js";

const asked = [
  "check",
  "queue.sm",
  "-c",
  "K=9,arrival=3",
  "-p",
  "P=? [ F=100 n=0 ]",
  "--method",
  "simulation",
  "--json",
];
const rowsOf = ({ stdout }) => JSON.parse(stdout).results.map(({ seconds: _, ...row }) => row);

describe.skipIf(!findProgram("redis-server", "cluster tests"))(
  "a simulation on a cluster",
  { timeout: 300_000 },
  () => {
    test("changes no digit, and ends with its interval at a time limit or Ctrl-C", async ({
      expect,
      onTestFinished,
    }) => {
      const { url, run, startWorker } = await startCluster({ onTestFinished }, { "queue.sm": queue });
      const worker = await startWorker();
      const args = [...asked, "--epsilon", "0.009"];
      const [local, remote] = await Promise.all([run(args).ended, run([...args, "--queue", url]).ended]);
      expect(rowsOf(remote)).toEqual(rowsOf(local));
      expect(worker.count("done")).toBeGreaterThan(3);

      const endless = [...asked, "--epsilon", "0.001", "--queue", url];
      const done = worker.count("done");
      const client = run(endless);
      await until(() => worker.count("done") > done + 1);
      client.child.kill("SIGINT");
      const [interrupted] = rowsOf(await client.ended);
      expect(Math.abs(interrupted.value - rowsOf(local)[0].value)).toBeLessThan(2 * interrupted.error.size);
      expect(interrupted.warnings.join()).toContain("epsilon was not reached");
      const limited = await run([...endless, "--time-limit", "0.2"]).ended;
      expect(limited.stderr).toContain("time limit");
    });
  },
);
