/** A monitor that keeps what it is told. `told` gives each explanation as its event and its subject. */
export function recorder() {
  const explanations = [];
  return {
    monitor: { progress() {}, explain: (explanation) => explanations.push(explanation) },
    explanations,
    told: () => explanations.map(({ event, subject }) => `${event} ${subject}`),
  };
}
