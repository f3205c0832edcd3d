import {
  applyStep,
  type Calls,
  type Diagnostic,
  type HealthMode,
  type Plan,
  type Severity,
  type SkippedNote,
  type Step,
  type Suggestion,
  Vault,
  VaultError,
} from "vaultmd";

import { type Filter, type Findings, findingsOf, type Page, pageOf } from "./findings";
import type { Failure, FileState } from "./protocol";

export type Change = "fix" | "move" | "health_save";

export interface Preview {
  plan: Plan;
  diff: string;
  /** The files that the plan had to leave out, and why. */
  skipped: SkippedNote[];
}

/** All that the plugin asks of the vault. It runs in the worker, and knows nothing of Obsidian. */
export class Service {
  private readonly vault = new Vault();
  private findings: Findings | undefined;

  /** Takes in the files, and gives what was wrong with each, if anything. */
  update(files: FileState[]): (Failure | undefined)[] {
    return files.map(({ path, content, mtime }) => {
      try {
        if (content) this.vault.setFile(path, content, mtime);
        else this.vault.removeFile(path);
        return undefined;
      } catch (error) {
        if (error instanceof VaultError) return { code: error.code, message: error.message };
        throw error;
      }
    });
  }

  /** A note's problems. With an editor's text, the offsets are that editor's. */
  check(path: string, least: Severity, draft?: { text: string; mtime: number }): Diagnostic[] {
    if (draft) this.vault.setFile(path, draft.text, draft.mtime);
    return this.vault.check({ paths: [path], min_severity: least }).diagnostics;
  }

  /** Grades the vault. The findings stay here, since copying thousands of them would stall the editor. */
  grade(mode: HealthMode): void {
    this.findings = findingsOf(this.vault, mode);
  }

  page(filter: Filter): Page | undefined {
    return this.findings && pageOf(this.findings, filter);
  }

  suggest(note: string, limit: number): Suggestion[] {
    return this.vault.suggest({ note, limit }).suggestions;
  }

  plan(name: Change, request: Calls[Change]["request"]): Preview {
    const { plan, details } = this.vault.call(name, request);
    return { plan, diff: this.vault.diffPlan(plan), skipped: "skipped" in details ? details.skipped : [] };
  }

  applyStep(step: Step, content: Uint8Array): Uint8Array {
    return applyStep(step, content);
  }
}
