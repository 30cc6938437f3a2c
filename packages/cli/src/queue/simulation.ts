// Turns one simulation into many jobs. A job retraces the stages that are known, and stops at the first large one that
// is not; other jobs then make its parts. The rows of a job that has stopped are the answer so far.
import { type Finding, type Job, type Observer, unlessAborted } from "@sojourn/library";
import type { Division } from "@sojourn/solvers";

type Run = (job: Job) => Promise<Finding[]>;

const pendingIn = (findings: readonly Finding[]) => findings.find((finding) => "pending" in finding)?.pending;

/** Gives the findings that a local run would give. */
export async function spreadSimulation(job: Job, { interruption, onProgress }: Observer, run: Run): Promise<Finding[]> {
  const { timeLimit = Infinity } = job.settings;
  let [known, rows, deadline]: [Division["known"], number, number] = [[], 0, Date.now() + 1000 * timeLimit];
  for (;;) {
    const findings = await run({ ...job, division: { known } });
    const [pending, answer] = [pendingIn(findings), findings.filter((finding) => !("pending" in finding))];
    if (!pending || !("parts" in pending)) return answer;
    const finished = findings
      .slice(
        0,
        findings.findIndex((one) => "pending" in one),
      )
      .filter((one) => "row" in one).length;
    // Each property has the time limit to itself.
    if (finished > rows && job.question?.kind === "check") [rows, deadline] = [finished, Date.now() + 1000 * timeLimit];
    const { parts } = pending;
    let done = 0;
    const makePart = async (part: number) => {
      const made = await run({ ...job, division: { known: pending.known, part: [part, parts] } });
      onProgress({ phase: "simulating on the queue", fraction: ++done / parts });
      return made;
    };
    const left = Math.ceil(deadline - Date.now());
    const ends = [interruption ?? [], left < 2 ** 31 ? AbortSignal.timeout(Math.max(left, 0)) : []].flat();
    const made =
      left > 0 &&
      (await unlessAborted(Promise.all(Array.from({ length: parts }, (_, part) => makePart(part))), ...ends).catch(
        (error) => {
          if (!ends.some(({ aborted }) => aborted)) throw error;
        },
      ));
    if (interruption?.aborted) return answer;
    const records = (made || []).map(pendingIn).map((part) => (part && "records" in part ? part.records : undefined));
    // A part that has met a fault has it in its rows.
    if (made && records.includes(undefined))
      return made[records.indexOf(undefined)].filter((one) => !("pending" in one));
    known = [...pending.known, records.flatMap((part) => part ?? [])];
  }
}
