import { accuracyOf, familiesOf } from "@sojourn/checker";
import { checkJob, type Job, type Plan, planSweep, pointsOf, type Sweep } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import type { ReportHead } from "./report.js";

/** The jobs of a question, checked, and the head of their report. `settings.method` may name several, as `a,b`. */
export function planReport(template: Omit<Job, "points">, sweep: Sweep): { plan: Plan; head: ReportHead } {
  const { files, ...job } = template;
  const { question, settings } = job;
  const methods = [...new Set(settings.method?.split(",").map((name) => name.trim()) ?? [undefined])];
  const [first] = pointsOf(sweep);
  for (const method of methods) checkJob({ ...job, points: [first], settings: { ...settings, method } }, files);
  const plan = planSweep(template, sweep, methods);
  if (job.trace && plan.size > 1) throw new InputError("a trace takes one value for each constant");
  return {
    plan,
    head: {
      name: files[0].name,
      swept: [...sweep].filter(([, values]) => values.length > 1).map(([name]) => name),
      compared: methods.length > 1,
      epsilon: Math.min(...methods.map((method) => accuracyOf({ ...settings, method }).epsilon)),
      settings,
      families: question ? familiesOf(question.kind) : [],
    },
  };
}
