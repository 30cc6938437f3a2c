// Which work a tab has, where that came from, and its keeping.
import { batch, computed, type Signal, signal } from "@preact/signals";
import { faultOf } from "@sojourn/library";
import { constantTexts } from "../work/asking.js";
import type { Example } from "../work/examples.js";
import { workFrom } from "../work/files.js";
import { fragmentOf, isLink, workIn } from "../work/link.js";
import { forget, isSuperseded, type Kept, loadKept, loadTab, save, type Tab } from "../work/storage.js";
import { type Work, workOn } from "../work/work.js";
import { type Served, ServedModel } from "./served.js";

const FIRST_EXAMPLE = "datacenter.sm";
const SAVE_MILLISECONDS = 300;

interface Notice {
  readonly text: string;
  readonly isError?: boolean;
}

const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

export class WorkStore {
  readonly tab: Signal<Tab>;
  readonly work = computed(() => this.tab.value.work);
  /** Counts the works that were opened, as against edited. */
  readonly opening = signal(0);
  readonly notice = signal<Notice | undefined>(undefined);
  readonly served = signal<Served | undefined>(undefined);
  readonly servingTrouble = signal<string | undefined>(undefined);
  private timer: ReturnType<typeof setTimeout> | undefined;
  private canSave = true;

  constructor(readonly examples: readonly Example[]) {
    const { work } = examples.find(({ work }) => work.name === FIRST_EXAMPLE) ?? examples[0];
    this.tab = signal(loadTab() ?? loadKept()[0] ?? { id: newId(), work });
  }

  /** A link goes before the tab's own work, that before the model that is served, and that before other work. */
  async start(): Promise<void> {
    const { hash } = location;
    const model = new ServedModel();
    const onLook = (served: Served | undefined) => {
      this.servingTrouble.value = model.trouble;
      if (served) this.follow(served);
    };
    onLook(await model.fetch());
    await this.openLink(hash);
    void model.follow(onLook);
    addEventListener("hashchange", () => this.openLink(location.hash));
    addEventListener("pagehide", () => this.timer && this.save());
  }

  open(work: Work | Kept, isFollowed = false): void {
    if (this.timer) this.save();
    const { served } = this.tab.value;
    batch(() => {
      this.notice.value = undefined;
      this.opening.value++;
      this.set({ ...("id" in work ? work : { id: newId(), work }), served: served && { ...served, isFollowed } });
    });
  }

  openServed(): void {
    const served = this.served.value;
    if (served) this.open({ ...workOn(served.files), constants: constantTexts(served.constants) }, true);
  }

  /** A look at another question is not worth keeping beyond the tab; what is typed is. */
  change(changes: Partial<Work>, isTyped = true): void {
    const tab = this.tab.value;
    const id = !this.timer && isSuperseded(tab) ? newId() : tab.id;
    this.set({ ...tab, id, work: { ...tab.work, ...changes }, edited: isTyped ? Date.now() : tab.edited });
  }

  /** The tab keeps what it has open, until that is edited again. */
  forget(kept: Kept): void {
    if (kept.id === this.tab.value.id) this.set({ ...this.tab.value, edited: undefined });
    forget(kept);
  }

  async openFiles(files: readonly File[]): Promise<void> {
    await this.orNotice(async () => {
      const { model, asked } = await workFrom(files);
      if (model) this.open({ ...model, ...asked });
      else if (asked) this.change(asked);
    });
  }

  /** Puts the link into the address, where it stays until the work changes. */
  async share(): Promise<void> {
    history.replaceState(null, "", await fragmentOf(this.work.value));
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    const where = isCopied ? "is copied" : "is in the address bar";
    this.notice.value = { text: `The link ${where}. It holds the model and the question, and no server sees them.` };
  }

  private async openLink(fragment: string): Promise<void> {
    if (!isLink(fragment)) return;
    await this.orNotice(async () => {
      this.open(await workIn(fragment));
      history.replaceState(null, "", fragment);
    });
  }

  /** The question stays as it is. */
  private follow(now: Served): void {
    const [{ name, text }, ...companions] = now.files;
    const { served: before, work } = this.tab.value;
    const served = { name, text, constants: now.constants, isFollowed: before?.isFollowed ?? true };
    this.served.value = now;
    this.tab.value = { ...this.tab.value, served };
    if (before?.name !== name) this.openServed();
    if (before?.name !== name || !before.isFollowed) return;
    const model = before.text === text ? work.model : text;
    if (work.model !== before.text && work.model !== model) {
      this.save();
      this.tab.value = { id: newId(), work, served };
      this.notice.value = { text: `${name} has changed. The edits made here are in the menu, under “Your work”.` };
    }
    const given = before.constants === now.constants ? {} : constantTexts(now.constants);
    this.change({ model, companions, constants: { ...work.constants, ...given } }, false);
  }

  private set(tab: Tab): void {
    this.tab.value = tab;
    if (isLink(location.hash)) history.replaceState(null, "", location.pathname + location.search);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), SAVE_MILLISECONDS);
  }

  private save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const couldSave = this.canSave;
    this.canSave = save(this.tab.value);
    if (couldSave && !this.canSave) {
      this.notice.value = {
        text: "The browser cannot keep this work. Save the model, or delete older work in the menu.",
        isError: true,
      };
    }
  }

  private async orNotice(action: () => Promise<void>): Promise<void> {
    await action().catch((error) => {
      this.notice.value = { text: faultOf(error).message, isError: true };
    });
  }
}
