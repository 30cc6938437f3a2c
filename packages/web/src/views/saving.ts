/** Long enough for a browser that first asks where to save. */
const KEEP_MILLISECONDS = 60_000;

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, "").replace(/\.gz$/i, "");

/** The name of the model's file, with another ending. */
export const nameFor = (model: string, ending: string): string => baseName(model).replace(/\.[^.]*$/, "") + ending;

/** The type keeps a browser from opening the content as a page of this origin. */
export function download(name: string, parts: Iterable<string>): void {
  const href = URL.createObjectURL(new Blob([...parts], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

export function downloadSvg(name: string, picture: Node): void {
  download(name, [new XMLSerializer().serializeToString(picture)]);
}
