//! `fix`.

use vault_core::ops::{self, ChosenFinding, FixDetails};
use vault_core::{ErrorKind, Operation, Outcome, Result, Vault};

use crate::Exit;
use crate::flags::Writing;
use crate::output::{ACCENT, FAINT, PLAIN, Page, count, diagnostics, outcome};
use crate::session::Session;

const FIXES_LISTED: usize = 30;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Arguments {
    #[command(flatten)]
    request: ops::ApplyFixes,
    /// Ask about each suggested fix. Nothing is written until the last answer
    #[arg(long, short, conflicts_with = "suggested")]
    interactive: bool,
    #[command(flatten)]
    writing: Writing,
}

impl Arguments {
    pub(super) fn run(mut self, session: &Session) -> Result<Exit> {
        let mut vault = session.open(&mut self.request.paths)?;
        if self.interactive {
            self.request.findings = Some(approved(&vault, &self.request)?);
            self.request.then_others = true;
        }
        session.write(&mut vault, &self.request, self.writing, write_fixes)
    }
}

/// Asks on standard error, so that `--json` stays one object. No lock is held meanwhile.
fn approved(vault: &Vault, request: &ops::ApplyFixes) -> Result<Vec<ChosenFinding>> {
    let mut check = ops::Check::default();
    (check.paths, check.select, check.ignore) =
        (request.paths.clone(), request.select.clone(), request.ignore.clone());
    let mut suggested = check.run(vault)?.diagnostics;
    suggested.retain(|found| found.fix.as_ref().is_some_and(|fix| !fix.safe));
    let mut chosen = Vec::new();
    for (number, found) in suggested.iter().enumerate() {
        let mut page = Page::new();
        diagnostics::write_group(&mut page, vault, &[found], 0);
        page.eprint();
        match answer(&format!("({}/{})", number + 1, suggested.len()))? {
            'y' => chosen.push(found.into()),
            'n' => {}
            'a' => {
                return Ok(chosen.into_iter().chain(suggested.iter().skip(number).map(Into::into)).collect());
            }
            _ => break,
        }
    }
    Ok(chosen)
}

/// One of `y`, `n`, `a` and `q`. The end of the input is `q`, and an empty line `n`.
fn answer(progress: &str) -> Result<char> {
    loop {
        Page::new()
            .styled(ACCENT, format!("{progress} Apply it? [y]es, [N]o, [a]ll the rest, [q]uit asking: "))
            .eprint();
        let Some(line) = std::io::stdin().lines().next() else { return Ok('q') };
        let line = line.map_err(|error| ErrorKind::Io.because(format!("cannot read the answer: {error}")))?;
        Page::new().end_line().eprint();
        match line.trim().to_lowercase().as_str() {
            "y" | "yes" => return Ok('y'),
            "" | "n" | "no" => return Ok('n'),
            "a" | "all" => return Ok('a'),
            "q" | "quit" => return Ok('q'),
            _ => {}
        }
    }
}

fn write_fixes(page: &mut Page, fixed: &Outcome<FixDetails>) {
    let FixDetails { fixed: fixes, suggestions, .. } = &fixed.details;
    let row = |fix: &ops::AppliedFix| {
        vec![
            (PLAIN, format!("{}:{}", fix.path, fix.line)),
            (FAINT, fix.rule.clone()),
            (PLAIN, fix.title.clone()),
        ]
    };
    if !fixed.dry_run {
        page.table("", &fixes.iter().take(FIXES_LISTED).map(row).collect::<Vec<_>>());
        if fixes.len() > FIXES_LISTED {
            page.styled(FAINT, format!("and {} more", fixes.len() - FIXES_LISTED)).end_line();
        }
    }
    outcome::write(page, fixed);
    if *suggestions > 0 {
        let left = count(*suggestions, "suggestion");
        page.styled(FAINT, format!("{left} left: review with --interactive, or take all with --suggested."))
            .end_line();
    }
}
