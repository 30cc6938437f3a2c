// All that is served. No address is ever made into a path.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { onDisk, readModel } from "@sojourn/library";
import { companionsOf, InputError, MAX_SOURCE_LENGTH } from "@sojourn/models";
import { formatBytes } from "@sojourn/solvers";

export interface Content {
  readonly type: string;
  readonly body: Buffer;
  readonly tag: string;
}

export const MODEL_ADDRESS = "/model";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

function contentOf(type: string, text: string): Content {
  const body = Buffer.from(text);
  return { type, body, tag: `"${createHash("sha256").update(body).digest("base64url")}"` };
}

/** By address. The bundle lies in `dist`, beside the page's folder. */
export function pageFiles(hasModel: boolean): Map<string, Content> {
  const folder = join(import.meta.dirname, "page");
  if (!existsSync(folder)) throw new InputError("the page has not been built; `npm run build` does that");
  const mention = hasModel ? `<meta name="model" content="${MODEL_ADDRESS}">` : "";
  return new Map(
    readdirSync(folder).map((name) => {
      const [type, text] = [TYPES[extname(name)] ?? "text/plain", readFileSync(join(folder, name), "utf8")];
      if (name === "index.html") return ["/", contentOf(type, text.replace("</head>", `${mention}</head>`))];
      return [`/${name}`, contentOf(type, text)];
    }),
  );
}

/** A model with its companions, read again whenever one of the files has changed. */
export class FollowedModel {
  private latest: { readonly stamp: string; readonly content: Content } | undefined;

  constructor(
    private readonly path: string,
    private readonly constants: string,
  ) {
    this.read();
  }

  /** Throws an `InputError` while it cannot be read. */
  read(): Content {
    const { path, constants } = this;
    const stamp = [path, ...companionsOf(path, existsSync)].map(stampOf).join();
    if (stamp === this.latest?.stamp) return this.latest.content;
    const content = contentOf("application/json", JSON.stringify({ files: readModel(path, true), constants }));
    this.latest = { stamp, content };
    return content;
  }
}

function stampOf(path: string): string {
  const status = onDisk("read", path, () => statSync(path, { bigint: true }));
  if (!status.isFile()) throw new InputError(`cannot follow ${path}: it is not a regular file`);
  if (status.size > MAX_SOURCE_LENGTH)
    throw new InputError(`${path} is too large for the page, which takes ${formatBytes(MAX_SOURCE_LENGTH)}`);
  return [status.ino, status.size, status.ctimeNs].join();
}
