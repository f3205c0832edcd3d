// The health pane's content, and the part of it that a filter leaves.

import type { Category, Diagnostic, HealthMode, Severity, Vault } from "vaultmd";

export interface Findings {
  notes: number;
  layout: string;
  categories: Category[];
}

export interface Filter {
  /** Words that must all stand in a finding's path, rule or message. */
  words: string;
  least: Severity;
  /** How many findings to give of each category. */
  limits: Record<string, number>;
}

export interface Page extends Findings {
  categories: (Category & { matching: number })[];
}

const FIRST_PAGE = 20;
const RANK: Record<Severity, number> = { info: 0, warning: 1, error: 2 };

/** The health categories, and one more for what the editor underlines but none of them holds. */
export function findingsOf(vault: Vault, mode: HealthMode): Findings {
  const { summary, layout, categories } = vault.health({ mode });
  const shown = new Set(categories.flatMap(({ diagnostics }) => diagnostics.map(({ rule }) => rule)));
  const { diagnostics, summary: rest } = vault.check({ ignore: [...shown] });
  const other: Category = {
    id: "other",
    title: "Other findings",
    status: rest.errors > 0 ? "fail" : rest.warnings > 0 ? "warn" : "pass",
    reason: "from rules outside these categories",
    diagnostics: diagnostics.sort((one, another) => RANK[another.severity] - RANK[one.severity]),
  };
  return {
    notes: summary.notes,
    layout,
    categories: diagnostics.length > 0 ? [...categories, other] : categories,
  };
}

export function pageOf(findings: Findings, { words, least, limits }: Filter): Page {
  const wanted = words.toLowerCase().split(/\s+/);
  const matches = ({ severity, path, rule, message }: Diagnostic): boolean => {
    const text = `${path} ${rule} ${message}`.toLowerCase();
    return RANK[severity] >= RANK[least] && wanted.every((word) => text.includes(word));
  };
  const categories = findings.categories.map((category) => {
    const matching = category.diagnostics.filter(matches);
    const diagnostics = matching.slice(0, limits[category.id] ?? FIRST_PAGE);
    return { ...category, diagnostics, matching: matching.length };
  });
  return { ...findings, categories };
}
