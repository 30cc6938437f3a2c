// One line on a terminal that says how far long work has come.
import { ProgressMeter } from "@sojourn/report";

const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 20;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export class ProgressLine extends ProgressMeter implements Disposable {
  private readonly timer: NodeJS.Timeout | undefined;
  private visible = false;

  constructor(
    private readonly terminal: Terminal,
    jobs: number,
    epsilon: number,
  ) {
    super(jobs, epsilon);
    if (terminal.isTTY && process.env.TERM !== "dumb") this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);
  }

  /** Makes room for a message. The line comes back by itself. */
  clear(): void {
    if (this.visible) this.terminal.write(CLEAR_LINE);
    this.visible = false;
  }

  [Symbol.dispose](): void {
    clearInterval(this.timer);
    this.clear();
  }

  private draw(): void {
    const reading = this.read();
    if (!reading) return;
    const bar = "█".repeat(Math.round(reading.fraction * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    const line = [bar, ...reading.words].join("  ");
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || Infinity) - 1));
    this.visible = true;
  }
}
