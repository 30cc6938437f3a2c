// The model that `sojourn ui` was given. The page asks for it again and again, which sees every way of saving a file.
import type { Source } from "@sojourn/models";

export interface Served {
  readonly files: readonly Source[];
  /** What followed `-c`. */
  readonly constants: string;
}

const POLL_MILLISECONDS = 600;
const RETRY_MILLISECONDS = 3000;

export class ServedModel {
  /** Why the file cannot be had at present. */
  trouble: string | undefined;
  /** The server names it in the page. A file host does not. */
  private readonly address = document.querySelector<HTMLMetaElement>('meta[name="model"]')?.content;
  private tag = "";
  private pause = POLL_MILLISECONDS;

  /** Gives nothing unless it has changed. */
  async fetch(): Promise<Served | undefined> {
    if (!this.address) return undefined;
    try {
      const response = await fetch(this.address, { cache: "no-store", headers: { "If-None-Match": this.tag } });
      this.pause = POLL_MILLISECONDS;
      this.trouble = response.ok || response.status === 304 ? undefined : await response.text();
      if (!response.ok) return undefined;
      const served = await response.json();
      this.tag = response.headers.get("ETag") ?? "";
      return served;
    } catch {
      this.pause = RETRY_MILLISECONDS;
      this.trouble = "sojourn ui has ended";
      return undefined;
    }
  }

  async follow(onLook: (changed: Served | undefined) => void): Promise<void> {
    while (this.address) {
      await new Promise((resolve) => setTimeout(resolve, this.pause));
      onLook(await this.fetch());
    }
  }
}
