/** Stops waiting for work that cannot itself be stopped, and rejects with the signal's reason. */
export function unlessAborted<Value>(work: Promise<Value>, ...signals: readonly AbortSignal[]): Promise<Value> {
  return new Promise((resolve, reject) => {
    const check = () => {
      const fired = signals.find(({ aborted }) => aborted);
      if (fired) reject(fired.reason);
    };
    for (const signal of signals) signal.addEventListener("abort", check);
    check();
    work.then(resolve, reject).finally(() => {
      for (const signal of signals) signal.removeEventListener("abort", check);
    });
  });
}
