import { debounce, ItemView, type WorkspaceLeaf } from "obsidian";

import { Stopped } from "../engine";
import type { Session } from "../session";
import type { Settings } from "../settings";
import { appendMessage, messageOf } from "../text";

/** Longer than Obsidian's pause between saves, so that the worker is free for underlines while one types. */
const QUIET_MS = 2500;

/** Draws a pane's body from what has been worked out. */
export type Drawing = (body: HTMLElement) => void;

/** A side pane that follows the vault, and does no work while it cannot be seen. */
export abstract class Pane extends ItemView {
  private body: HTMLElement | undefined;
  private round = 0;
  private isStale = true;
  private wasIndexed = false;

  constructor(
    leaf: WorkspaceLeaf,
    protected readonly session: Session,
    protected readonly settings: Settings,
  ) {
    super(leaf);
  }

  /** Adds what stays in place above the body. */
  protected abstract build(container: HTMLElement): void;

  protected abstract compute(): Promise<Drawing>;

  override onOpen(): Promise<void> {
    this.contentEl.empty();
    this.contentEl.addClass("vaultmd-pane");
    this.build(this.contentEl);
    this.body = this.contentEl.createDiv();
    const whenQuiet = debounce(() => this.refresh(), QUIET_MS, true);
    this.register(() => whenQuiet.cancel());
    this.registerEvent(
      this.session.on("changed", () =>
        this.wasIndexed && this.session.isIndexed ? whenQuiet() : this.refresh(),
      ),
    );
    this.refresh();
    return Promise.resolve();
  }

  /** Obsidian calls this when the pane comes into view, too. */
  override onResize(): void {
    if (this.isStale) this.refresh();
  }

  protected refresh(): void {
    this.isStale = !this.contentEl.isShown();
    if (this.isStale) return;
    this.wasIndexed = this.session.isIndexed;
    void this.show(this.wasIndexed ? this.compute() : Promise.resolve(remark("indexing the vault…")));
  }

  /** Draws the outcome, unless something newer has been asked for meanwhile. */
  protected async show(work: Promise<Drawing>): Promise<void> {
    const round = (this.round += 1);
    const draw = await work.catch((error: unknown) =>
      error instanceof Stopped ? undefined : remark(messageOf(error), "vaultmd-failure"),
    );
    if (round !== this.round || !draw || !this.body) return;
    const { scrollTop } = this.contentEl;
    this.body.empty();
    draw(this.body);
    this.contentEl.scrollTop = scrollTop;
  }
}

export function remark(message: string, cls = "vaultmd-remark"): Drawing {
  return (body) => appendMessage(body.createDiv(cls), message);
}

/** Makes an element work as a button, for the keyboard too. */
export function onActivate(element: HTMLElement, action: () => void): void {
  element.setAttrs({ role: "button", tabindex: 0 });
  element.addEventListener("click", action);
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  });
}
