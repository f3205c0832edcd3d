//! Runs rules, and turns their findings into diagnostics.

use std::collections::BTreeMap;

use super::finding::Repair;
use super::silence::Silences;
use super::{Category, Checker, Finding, Rule, Scope, secret, stale_note};
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::text::path::is_base;
use crate::base::text::{path, phrase};
use crate::config::secrets::Redactor;
use crate::config::{Role, RuleName};
use crate::note::Format;
use crate::vault::Note;
use crate::{Cause, Diagnostic, Fix, Result, Severity, Vault, systems};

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
    pub(crate) fn default_rules(&self, vault: &Vault) -> Vec<&'static Rule> {
        let widest = if self.folders.is_empty() { Scope::Note } else { Scope::Vault };
        systems::all_rules().filter(|rule| rule.is_enabled(vault.config()) && rule.scope <= widest).collect()
    }

    pub(crate) fn note_count(&self) -> usize {
        self.files.iter().filter(|file| file.is_note() && !file.is_ignored()).count()
    }
}

/// A finding, and the place of its rule in the list that is run.
type Found = (usize, Finding);

/// What `rules` find in the selection, sorted by path and position.
pub(crate) fn diagnose(vault: &Vault, selection: &Selection<'_>, rules: &[&Rule]) -> Vec<Diagnostic> {
    // In the order of the list, which settles ties.
    let rules: Vec<_> = systems::all_rules().filter(|rule| rules.contains(rule)).collect();
    let files: Vec<_> = selection.files.iter().copied().filter(|file| !file.is_ignored()).collect();
    let by_path = check_vault(vault, &rules);
    let secret_rule = rules.iter().position(|rule| **rule == secret::RULE);
    let of_file = |file: &Note<'_>| {
        let mut found = by_path.get(file.path()).cloned().unwrap_or_default();
        check_file(*file, &rules, &mut found);
        let is_clean = secret_rule.is_some_and(|secret| found.iter().all(|(rule, _)| *rule != secret));
        finish(vault, file.path(), &rules, found, is_clean)
    };
    let mut diagnostics: Vec<_> = parallel::map(&files, of_file).into_iter().flatten().collect();

    // What is left is about folders and hidden files.
    let in_files = diagnostics.len();
    for (path, found) in by_path {
        let is_selected = selection.folders.iter().any(|folder| path::is_within(&path, folder));
        if is_selected && vault.file_at(&path).is_none() && !vault.config().exclude.covers(&path) {
            diagnostics.extend(finish(vault, &path, &rules, found, false));
        }
    }
    if diagnostics.len() > in_files {
        diagnostics.order_by(|one, other| one.path.cmp(&other.path));
    }
    diagnostics
}

/// Runs the checks that look at everything at once.
fn check_vault(vault: &Vault, rules: &[&Rule]) -> BTreeMap<String, Vec<Found>> {
    let mut checks = Vec::new();
    for (number, rule) in rules.iter().enumerate() {
        if let Checker::Vault(check) | Checker::FileAndVault(_, check) = rule.check {
            checks.push((number, check));
        }
    }
    let findings = if rules.iter().any(|rule| rule.scope > Scope::Note) {
        // Parses everything on all cores, before any one thread waits for it. Git works meanwhile.
        let mut ahead: Vec<fn(&Vault)> = vec![|vault| _ = vault.link_graph()];
        if rules.contains(&&stale_note::RULE) {
            ahead.push(Vault::read_history_ahead);
        }
        parallel::map_each(&ahead, |task| task(vault));
        parallel::map_each(&checks, |(_, check)| check(vault))
    } else {
        checks.iter().map(|(_, check)| check(vault)).collect()
    };
    let mut by_path = BTreeMap::<String, Vec<Found>>::new();
    for ((number, _), findings) in checks.iter().zip(findings) {
        for (path, finding) in findings {
            by_path.entry(path).or_default().push((*number, finding));
        }
    }
    by_path
}

fn check_file(file: Note<'_>, rules: &[&Rule], found: &mut Vec<Found>) {
    let is_other = file.format() == Format::Other;
    if is_other && !is_base(file.path()) {
        return;
    }
    // A template's block is filled in before it is read.
    let bases = std::cell::LazyCell::new(|| {
        if is_other || file.role() != Role::Templates { file.bases() } else { Vec::new() }
    });
    let mut findings = Vec::new();
    for (number, rule) in rules.iter().enumerate() {
        match rule.check {
            // What a source says is its author's affair, but a secret is the vault's.
            _ if file.role() == Role::Sources && **rule != secret::RULE => {}
            Checker::Base(check) => bases.iter().for_each(|base| check(file, base, &mut findings)),
            _ if is_other => {}
            Checker::Note(check) if file.role() != Role::Templates => check(file, &mut findings),
            Checker::File(check) | Checker::FileAndVault(check, _) => check(file, &mut findings),
            _ => {}
        }
        found.extend(findings.drain(..).map(|finding| (number, finding)));
    }
}

/// `is_clean` says that the file is known to hold no secret.
fn finish(
    vault: &Vault,
    path: &str,
    rules: &[&Rule],
    mut found: Vec<Found>,
    is_clean: bool,
) -> Vec<Diagnostic> {
    let config = vault.config();
    for ignore in config.ignore.iter().filter(|ignore| ignore.paths.covers(path)) {
        found.retain(|(rule, _)| !ignore.rules.contains(&RuleName(rules[*rule].name)));
    }
    if found.is_empty() {
        return Vec::new();
    }
    let note = vault.file_at(path).filter(|file| file.is_note());
    if let Some(silences) = note.map(Silences::of) {
        found.retain(|(rule, finding)| !silences.covers(rules[*rule].name, finding.span.start));
    }
    found.order_by_key(|(rule, finding)| (finding.span.start, *rule));

    // An attachment is never read just to place a finding at its start.
    let needs_text = note.is_some() || found.iter().any(|(_, finding)| finding.span != (0..0));
    let text =
        needs_text.then(|| vault.document_at(path)?.ok()).flatten().map_or("", |document| &document.text);
    let redactor = if is_clean { Redactor::default() } else { config.secrets.redactor(text) };
    let needs_lines = found.iter().any(|(_, finding)| finding.span != (0..0) || finding.fix.is_some());
    let locator = Locator::new(if needs_lines { text } else { "" });
    let hide = |quoting: &str| redactor.redact(quoting);
    // What seems a stray bracket may be half of a character.
    let is_unsure = note.is_some_and(|note| note.document().encoding.is_unsure());
    let is_record = note.is_some_and(Note::is_record);
    let fix = |Repair { title, safe, edits, move_to }| {
        let reveals = edits.iter().any(|edit| hide(&edit.text) != edit.text);
        let edits = edits.into_iter().map(|edit| edit.locate(&locator)).collect();
        (!reveals && !is_unsure).then(|| Fix { title: shortened(&hide(&title)), safe, edits, move_to })
    };
    let diagnostic = |(rule, finding): Found| {
        let rule = rules[rule];
        let severity = match config.links.unwritten.filter(|_| finding.cause == Some(Cause::Unwritten)) {
            _ if is_record && rule.is_in(Category::Links) => Severity::Info,
            Some(severity) => severity,
            None => rule.configured_severity(config).or(finding.severity).unwrap_or(rule.severity),
        };
        Diagnostic {
            subject: phrase::shorten(&hide(&finding.subject), 2 * LONGEST_QUOTE),
            // Help may quote another note, such as its headings.
            help: finding.help.map(|help| {
                shortened(&hide(&if help.contains('`') { config.secrets.redact(&help) } else { help }))
            }),
            fix: finding.fix.filter(|_| !is_record).and_then(fix),
            cause: finding.cause,
            ..Diagnostic::at(
                rule.name,
                severity,
                path,
                &locator,
                &finding.span,
                shortened(&hide(&finding.message)),
            )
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
