import { extname } from "node:path";
import type { Question } from "@sojourn/checker";
import { type Job, writeLines } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { panelsOf, type Report, type ReportHead, sizeEntries, tracePanels } from "@sojourn/report";
import { Draft, type Outputs } from "../files/outputs.js";
import { say } from "../output/messages.js";
import { formatSizes, formatTables } from "../output/table.js";
import { pageOf, svgOf } from "./documents.js";

function hasCurve(question: Question | undefined): boolean {
  if (question?.kind === "passage" && !question.times) return true;
  if (question?.kind === "check") return false;
  return Object.values(question ?? {}).some((field) => Array.isArray(field) && field.length > 1);
}

/** Made before the solve, so that a plot that cannot be had is refused at once. */
export class PlotFile implements Disposable {
  private readonly draft: Draft;
  private readonly page: boolean;

  constructor(
    private readonly path: string,
    private readonly asked: Pick<Job, "question" | "trace">,
    { swept }: ReportHead,
    outputs: Outputs,
  ) {
    const format = path === "-" ? ".svg" : extname(path).toLowerCase();
    if (format !== ".svg" && format !== ".html") throw new InputError(`--plot writes .svg or .html, not ${path}`);
    if (swept.length === 0 && !hasCurve(asked.question) && !asked.trace) {
      throw new InputError("--plot needs something that varies: a sweep such as -c N=1:10, or several times or bounds");
    }
    this.page = format === ".html";
    this.draft = outputs.draft(path);
  }

  async write(report: Report): Promise<void> {
    const { question } = this.asked;
    const panels = report.trace
      ? tracePanels(report.trace)
      : panelsOf(question ? report.entries : sizeEntries(report), question);
    if (panels.length === 0) {
      say(`warning: ${this.path} was not written, as there is no curve to draw`);
      return;
    }
    const tables = question || report.trace ? formatTables : formatSizes;
    const text = this.page ? pageOf(panels, report.name, [...tables(report)].join("")) : svgOf(panels, report.name);
    writeLines(this.draft.path, [text]);
    await Draft.commit([this.draft]);
  }

  [Symbol.dispose](): void {
    this.draft[Symbol.dispose]();
  }
}
