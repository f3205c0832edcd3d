use crate::base::text::date::days_between;
use crate::base::text::phrase;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::memory::format::{Brain, Compliance, TODAY};
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "daily-log",
    manual: "An agent worked without keeping its log, or does not load it.

A working day is one of the last seven that has a commit, a report or a log. Today and yesterday need a log if
they were working days, and so do 80% of all working days (`memory.coverage_percent`). No log of those seven days
may be empty. `CLAUDE.md` must import `@memory/SUMMARY.md` and `@memory/TODAY.md`, outside code.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Throughput, 3)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let brain = Brain::of(vault);
    let week = Compliance::of(brain);
    let mut found = Vec::new();
    for import in &week.missing_imports {
        let finding = Finding::whole(format!("`{import}` is not imported, so sessions start without it"));
        found.push((
            brain.settings.instructions.clone(),
            finding.about(import).help("add it on a line of its own"),
        ));
    }
    for path in &week.empty {
        let finding =
            Finding::whole("this log has no entries").help("fill it in from git's history, and say so");
        found.push(((*path).to_owned(), finding));
    }
    for day in week.unlogged.iter().filter(|day| !week.is_covered() || days_between(**day, brain.today()) < 2)
    {
        let share = format!("{} of {}", week.logged.len(), phrase::count(week.working_days(), "working day"));
        let finding = Finding::whole(format!("{day} has a commit or a report, but no log ({share} logged)"))
            .about(day.to_string())
            .help("fill that day in from git's history, and use `vaultmd memory log` while working");
        found.push((brain.path(TODAY), finding));
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn reports_gaps_empty_logs_and_imports() {
        let report = check(
            "daily-log",
            "
            --> CLAUDE.md
            @./memory/SUMMARY.md and `@memory/TODAY.md`
            --> memory/TODAY.md
            # 2031-06-14
            - [09:00] not yet archived
            --> memory/daily/2031-06-12.md
            # 2031-06-12
            --> memory/daily/2031-06-08.md
            --> reports/2031-06-08-memory-consolidation.md
            --> reports/2031-06-09-memory-reflection.md
            --> reports/2031-06-14-memory-consolidation.md
            ",
        );
        insta::assert_snapshot!(report, @"
        CLAUDE.md:1:1 warning: `@memory/TODAY.md` is not imported, so sessions start without it
          help: add it on a line of its own
        memory/TODAY.md:1:1 warning: 2031-06-09 has a commit or a report, but no log (1 of 2 working days logged)
          help: fill that day in from git's history, and use `vaultmd memory log` while working
        memory/daily/2031-06-12.md:1:1 warning: this log has no entries
          help: fill it in from git's history, and say so
        ");
    }

    #[test]
    fn an_idle_week_is_no_fault() {
        assert_eq!(check("daily-log", "--> CLAUDE.md\n@memory/SUMMARY.md\n@memory/TODAY.md"), "");
    }
}
