// The changes that a user can ask for, from the plan to the notice.

import { type App, Notice, type TFile } from "obsidian";
import type { Calls, HealthMode, Plan } from "vaultmd";

import { applyPlan } from "./apply";
import { Stopped } from "./engine";
import type { Session } from "./session";
import { counted, messageOf, plainSentence } from "./text";
import { confirmed } from "./views/preview";
import type { Change, Preview } from "./worker/service";

/** Runs something that the user asked for, and tells them if it fails. */
export function attempt(action: Promise<unknown>): void {
  action.catch((error: unknown) => {
    if (!(error instanceof Stopped)) new Notice(plainSentence(messageOf(error)), 10_000);
  });
}

export class Changes {
  constructor(
    private readonly app: App,
    private readonly session: Session,
  ) {}

  /** Makes the safe fixes in one note: at once, unless they reach beyond its text. */
  async fixNote(file: TFile): Promise<void> {
    const preview = await this.plan("fix", { paths: [file.path] });
    const staysInNote = preview.plan.steps.every((step) => step.kind === "edit" && step.path === file.path);
    await this.fix(preview, staysInNote);
  }

  async fixVault(): Promise<void> {
    await this.session.rescanHidden();
    await this.fix(await this.plan("fix", {}), false);
  }

  async move(from: string, to: string): Promise<void> {
    const preview = await this.plan("move", { from, to });
    if (await confirmed(this.app, preview)) await this.apply(preview.plan);
  }

  async saveHealth(mode: HealthMode): Promise<void> {
    await this.session.rescanHidden();
    const { plan } = await this.plan("health_save", { mode });
    await this.apply(plan);
    for (const step of plan.steps.filter((step) => step.kind === "create")) {
      new Notice(`Saved ${step.path}`);
      const report = this.app.vault.getFileByPath(step.path);
      if (report) await this.app.workspace.getLeaf("tab").openFile(report);
    }
  }

  private async fix(preview: Preview, isApproved: boolean): Promise<void> {
    const { steps } = preview.plan;
    if (steps.length === 0) {
      const [skipped] = preview.skipped;
      new Notice(
        skipped ? `Nothing could be fixed. ${plainSentence(skipped.reason)}` : "Nothing has a safe fix.",
      );
    } else if (isApproved || (await confirmed(this.app, preview))) {
      await this.apply(preview.plan);
      const files = new Set(steps.map((step) => (step.kind === "move" ? step.from : step.path)));
      new Notice(`Fixed ${counted(files.size, "file")}.`);
    }
  }

  private async plan<Name extends Change>(name: Name, request: Calls[Name]["request"]): Promise<Preview> {
    return (await this.session.settled()).ask("plan", name, request);
  }

  private async apply(plan: Plan): Promise<void> {
    await applyPlan(this.app, await this.session.engine(), plan);
  }
}
