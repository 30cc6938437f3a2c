// A figure as the text of a file.
import { loadFigures, type Panel } from "@sojourn/report";
import { DOMParser } from "linkedom";

const { figureOf } = await loadFigures();

const EMPTY = '<!doctype html><html lang="en"><head><meta charset="utf-8"></head><body></body></html>';

function documentWith(panels: readonly Panel[], title: string) {
  const document = new DOMParser().parseFromString(EMPTY, "text/html");
  document.body.append(figureOf(panels, title, document));
  return document;
}

export function svgOf(panels: readonly Panel[], title: string): string {
  return documentWith(panels, title).body.innerHTML;
}

/** The figure, and below it the tables as the command prints them. */
export function pageOf(panels: readonly Panel[], title: string, tables: string): string {
  const document = documentWith(panels, title);
  const text = (name: string, content: string) =>
    Object.assign(document.createElement(name, {}), { textContent: content });
  document.head.append(text("title", title), text("style", "body { margin: 2rem } svg { max-width: 100% }"));
  document.body.append(text("pre", tables));
  return `<!doctype html>\n${document.documentElement.outerHTML}`;
}
