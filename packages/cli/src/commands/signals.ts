const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** How long work may take to hand over what it has found. */
const GRACE_MILLISECONDS = 500;

/** While it lives, Ctrl-C, `kill` or the loss of the terminal fires its signals instead of ending the process. */
export class Signals implements Disposable {
  private readonly asking = new AbortController();
  private readonly stopping = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  readonly interruption = this.asking.signal;
  /** Follows after a grace, or at a second Ctrl-C. */
  readonly signal = this.stopping.signal;

  private readonly interrupt = () => {
    if (this.interruption.aborted) return this.stopping.abort();
    this.asking.abort();
    this.timer = setTimeout(this.interrupt, GRACE_MILLISECONDS);
  };

  constructor() {
    for (const name of signals) process.on(name, this.interrupt);
  }

  [Symbol.dispose](): void {
    clearTimeout(this.timer);
    for (const name of signals) process.off(name, this.interrupt);
  }
}
