//! Runs rules, and turns their findings into diagnostics.

use std::collections::BTreeMap;

use super::finding::Repair;
use super::silence::Silences;
use super::{Checker, Finding, Scope, definition};
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::text::{path, phrase};
use crate::config::secrets::Redactor;
use crate::config::{Role, RuleName};
use crate::note::Format;
use crate::vault::Note;
use crate::{Diagnostic, Fix, Result, TextRange, Vault};

/// The longest quotation from a note in a message.
const LONGEST_QUOTE: usize = 160;

/// Which files to report on.
pub(crate) struct Selection<'v> {
    pub(crate) files: Vec<Note<'v>>,
    /// The folders among what was named, for findings about things that are not visible files.
    folders: Vec<String>,
}

impl<'v> Selection<'v> {
    pub(crate) fn all(vault: &'v Vault) -> Self {
        Self { files: vault.visible_files().collect(), folders: vec![String::new()] }
    }

    pub(crate) fn of_files(files: Vec<Note<'v>>) -> Self {
        Self { files, folders: Vec::new() }
    }

    /// The files and folders that `paths` name; none is the whole vault.
    pub(crate) fn named(vault: &'v Vault, paths: &[String]) -> Result<Self> {
        if paths.is_empty() {
            return Ok(Self::all(vault));
        }
        let places = paths.iter().filter_map(|given| path::resolve("", given));
        let folders = places
            .filter(|place| place.is_empty() || (vault.exists(place) && vault.file_at(place).is_none()));
        Ok(Self { files: vault.select(paths)?, folders: folders.collect() })
    }

    /// The enabled rules that suit what is selected.
    pub(crate) fn default_rules(&self, vault: &Vault) -> Vec<RuleName> {
        let widest = if self.folders.is_empty() { Scope::Note } else { Scope::Vault };
        let suits = |name: &RuleName| vault.config().is_enabled(*name) && definition(*name).scope <= widest;
        RuleName::ALL.iter().copied().filter(suits).collect()
    }

    pub(crate) fn note_count(&self) -> usize {
        self.files.iter().filter(|file| file.is_note() && !file.is_ignored()).count()
    }
}

/// What `rules` find in the selection, sorted by path and position.
pub(crate) fn diagnose(vault: &Vault, selection: &Selection<'_>, rules: &[RuleName]) -> Vec<Diagnostic> {
    let files: Vec<_> = selection.files.iter().copied().filter(|file| !file.is_ignored()).collect();
    let is_wide = rules.iter().any(|rule| definition(*rule).scope > Scope::Note);
    if is_wide {
        // Parses everything on all cores, before any one thread waits for it. Git works meanwhile.
        let mut ahead: Vec<fn(&Vault)> = vec![|vault| _ = vault.link_graph()];
        if rules.contains(&RuleName::StaleNote) {
            ahead.push(Vault::read_history_ahead);
        }
        parallel::map_each(&ahead, |task| task(vault));
    }
    let mut by_path = BTreeMap::<String, Vec<(RuleName, Finding)>>::new();
    let wide: Vec<_> = rules
        .iter()
        .filter_map(|&rule| match definition(rule).check {
            Checker::Vault(check) | Checker::FileAndVault(_, check) => Some((rule, check)),
            _ => None,
        })
        .collect();
    let found = match is_wide {
        true => parallel::map_each(&wide, |(_, check)| check(vault)),
        false => wide.iter().map(|(_, check)| check(vault)).collect(),
    };
    for ((rule, _), findings) in wide.iter().zip(found) {
        findings
            .into_iter()
            .for_each(|(path, finding)| by_path.entry(path).or_default().push((*rule, finding)));
    }
    let of_file = |file: &Note<'_>| {
        let mut found = by_path.get(file.path()).cloned().unwrap_or_default();
        let mut findings = Vec::new();
        for &rule in rules.iter().filter(|_| file.format() != Format::Other) {
            match definition(rule).check {
                Checker::Note(check) if file.role() != Role::Templates => check(*file, &mut findings),
                Checker::File(check) | Checker::FileAndVault(check, _) => check(*file, &mut findings),
                _ => {}
            }
            found.extend(findings.drain(..).map(|finding| (rule, finding)));
        }
        let is_clean =
            rules.contains(&RuleName::Secret) && found.iter().all(|(rule, _)| *rule != RuleName::Secret);
        finish(vault, file.path(), found, is_clean)
    };
    let mut diagnostics: Vec<_> = parallel::map(&files, of_file).into_iter().flatten().collect();

    let is_selected = |path: &str| selection.folders.iter().any(|folder| path::is_within(path, folder));
    by_path.retain(|path, _| {
        vault.file_at(path).is_none() && is_selected(path) && !vault.config().exclude.covers(path)
    });
    if !by_path.is_empty() {
        diagnostics.extend(by_path.into_iter().flat_map(|(path, found)| finish(vault, &path, found, false)));
        diagnostics.sort_by(|one, other| one.path.cmp(&other.path));
    }
    diagnostics
}

/// `is_clean` says that the file is known to hold no secret.
fn finish(vault: &Vault, path: &str, mut found: Vec<(RuleName, Finding)>, is_clean: bool) -> Vec<Diagnostic> {
    let config = vault.config();
    for ignore in config.ignore.iter().filter(|ignore| ignore.paths.covers(path)) {
        found.retain(|(rule, _)| !ignore.rules.contains(rule));
    }
    if found.is_empty() {
        return Vec::new();
    }
    let note = vault.file_at(path).filter(|file| file.is_note());
    if let Some(silences) = note.map(Silences::of) {
        found.retain(|(rule, finding)| !silences.covers(rule.as_str(), finding.span.start));
    }
    found.sort_by_key(|(rule, finding)| (finding.span.start, *rule));

    // An attachment is never read just to place a finding at its start.
    let needs_text = note.is_some() || found.iter().any(|(_, finding)| finding.span != (0..0));
    let text =
        needs_text.then(|| vault.document_at(path)?.ok()).flatten().map_or("", |document| &document.text);
    let redactor = if is_clean { Redactor::default() } else { config.secrets.redactor(text) };
    let needs_lines = found.iter().any(|(_, finding)| finding.span != (0..0) || finding.fix.is_some());
    let locator = Locator::new(if needs_lines { text } else { "" });
    let hide = |quoting: &str| redactor.quotation(quoting);
    let fix = |Repair { title, safe, edits, move_to }| {
        let reveals = edits.iter().any(|edit| hide(&edit.text) != edit.text);
        let edits = edits.into_iter().map(|edit| edit.locate(&locator)).collect();
        (!reveals).then(|| Fix { title: shortened(&hide(&title)), safe, edits, move_to })
    };
    let diagnostic = |(rule, finding): (RuleName, Finding)| {
        let (start, end) = (locator.position(finding.span.start), locator.position(finding.span.end));
        Diagnostic {
            rule: rule.as_str().to_owned(),
            severity: config.severity_of(rule).or(finding.severity).unwrap_or(definition(rule).severity),
            path: path.to_owned(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            range: TextRange::new(&locator, &finding.span),
            subject: phrase::shorten(&hide(&finding.subject), 2 * LONGEST_QUOTE),
            message: shortened(&hide(&finding.message)),
            // Help may quote another note, such as its headings.
            help: finding.help.map(|help| {
                shortened(&hide(&if help.contains('`') { config.secrets.redact(&help) } else { help }))
            }),
            fix: finding.fix.and_then(fix),
        }
    };
    found.into_iter().map(diagnostic).collect()
}

/// Cuts long quotations. Done after redacting, since half a secret would not be recognised.
fn shortened(message: &str) -> String {
    if message.len() <= LONGEST_QUOTE {
        return message.to_owned();
    }
    let piece = |(number, piece): (usize, &str)| phrase::shorten(piece, LONGEST_QUOTE * (2 - number % 2));
    phrase::shorten(
        &message.split('`').enumerate().map(piece).collect::<Vec<_>>().join("`"),
        10 * LONGEST_QUOTE,
    )
}
