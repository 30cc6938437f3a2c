/** `kind` is the extension in lower case. */
export function splitName(name: string): { stem: string; extension: string; kind: string } {
  const [extension] = /\.[^./\\]*$/.exec(name) ?? [""];
  return { stem: name.slice(0, name.length - extension.length), extension, kind: extension.toLowerCase() };
}

/** Whether the file lists a chain's transitions, rather than describing it in the language. */
export const isChainFile = (name: string): boolean => [".tra", ".mtx"].includes(splitName(name).kind);

/** The existing files that belong to a chain: `x.sta`, `x.lab`, `x.srew` and `x.trew`, or `x1.srew`, `x2.srew`, ... */
export function companionsOf(name: string, exists: (name: string) => boolean): string[] {
  if (!isChainFile(name)) return [];
  const { stem, extension } = splitName(name);
  const existing = (base: string, ...extensions: string[]): string[] =>
    extensions.map((end) => base + end).filter(exists);
  const rewards = existing(stem, ".srew", ".trew");
  // `x1.srew` belongs to `x1.tra`, if there is one.
  for (let number = 1, more = rewards.length === 0; more && !exists(`${stem}${number}${extension}`); number++) {
    const numbered = existing(`${stem}${number}`, ".srew", ".trew");
    rewards.push(...numbered);
    more = numbered.length > 0;
  }
  return [...existing(stem, ".sta", ".lab"), ...rewards];
}
