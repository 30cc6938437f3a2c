// Who is answered, and with what.
import type { IncomingMessage, RequestListener } from "node:http";
import { faultOf } from "@sojourn/library";
import { type Content, type FollowedModel, MODEL_ADDRESS } from "./content.js";

export const HOST = "127.0.0.1";

const HEADERS = {
  // Cross-origin isolation, which lets threads share memory.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

/** The page has the rest of its policy in itself. A worker has that of its script, and compiles kernels and simulators. */
const policyFor = (type: string) =>
  type === "text/html" ? "frame-ancestors 'none'" : "default-src 'none'; script-src 'self' 'unsafe-eval'";

/** Another site can send requests here, and by pointing its own name at this address read the answers too. */
function isOwn({ headers, socket }: IncomingMessage, address: string): boolean {
  const host = headers.host?.toLowerCase();
  const { localPort } = socket;
  const ownHosts = [HOST, "localhost"].flatMap((name) => [`${name}:${localPort}`, ...(localPort === 80 ? [name] : [])]);
  const isFromHere = ["same-origin", "none", undefined].includes(headers["sec-fetch-site"]);
  const isFollowedLink = address === "/" && headers["sec-fetch-dest"] === "document";
  return (
    ownHosts.some((own) => own === host) &&
    [`http://${host}`, undefined].includes(headers.origin) &&
    (isFromHere || isFollowedLink)
  );
}

export function listenerFor(page: ReadonlyMap<string, Content>, model: FollowedModel | undefined): RequestListener {
  return (request, response) => {
    const send = (status: number, body: string | Buffer, type = "text/plain", more = {}) => {
      const own = { "Content-Type": `${type}; charset=utf-8`, "Content-Security-Policy": policyFor(type) };
      response.writeHead(status, { ...HEADERS, ...own, ...more }).end(body);
    };
    const [address] = (request.url ?? "").split("?");
    if (!isOwn(request, address)) return send(403, "This server answers only its own page.");
    if (request.method !== "GET" && request.method !== "HEAD")
      return send(405, "Nothing can be changed here.", undefined, { Allow: "GET, HEAD" });
    try {
      const content = address === MODEL_ADDRESS ? model?.read() : page.get(address);
      if (!content) return send(404, "There is nothing here.");
      const { body, type, tag } = content;
      send(request.headers["if-none-match"] === tag ? 304 : 200, body, type, { ETag: tag });
    } catch (error) {
      send(503, faultOf(error).message.split("\n")[0]);
    }
  };
}
