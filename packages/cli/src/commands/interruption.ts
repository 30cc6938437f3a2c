const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** While it lives, Ctrl-C, `kill` or the loss of the terminal fires its signal instead of ending the process. */
export class Interruption implements Disposable {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly interrupt = () => this.controller.abort();

  constructor() {
    for (const name of signals) process.on(name, this.interrupt);
  }

  [Symbol.dispose](): void {
    for (const name of signals) process.off(name, this.interrupt);
  }
}
