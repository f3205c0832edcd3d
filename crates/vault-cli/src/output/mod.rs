//! Everything that is printed. Text from a vault never reaches a terminal unescaped.

pub(crate) mod diagnostics;
pub(crate) mod machine;
pub(crate) mod outcome;
pub(crate) mod progress;
pub(crate) mod ranking;
pub(crate) mod report;

use std::fmt::{Display, Write as _};
use std::io::{self, IsTerminal, Write};

use anstyle::{AnsiColor, Style};
use vault_core::{ErrorKind, Result, Severity};

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const STRONG: Style = Style::new().bold();
pub(crate) const HEADING: Style = STRONG.underline();
pub(crate) const FAINT: Style = Style::new().dimmed();
pub(crate) const ERROR: Style = AnsiColor::Red.on_default().bold();
pub(crate) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const ACCENT: Style = AnsiColor::Cyan.on_default().bold();

pub(crate) fn style_of(severity: Severity) -> Style {
    match severity {
        Severity::Error => ERROR,
        Severity::Warning => WARNING,
        _ => ACCENT,
    }
}

/// `1 note`, `2 notes`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `text` on one line, without anything that a terminal or a CI runner would obey.
pub(crate) fn clean(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    // CI runners obey `##[command]` and `##vso[command]` anywhere on a line.
    text.chars().map(shown).collect::<String>().replace("##[", "## [").replace("##vso[", "## vso[")
}

/// Text for people, built up and then printed at once.
#[derive(Debug)]
pub(crate) struct Page {
    text: String,
    /// Whether the current line holds only blanks so far.
    at_margin: bool,
    /// Whether anything could show colour. If not, none is written, which spares stripping it.
    may_colour: bool,
}

impl Page {
    pub(crate) fn new() -> Self {
        let shows = |choice| choice != anstream::ColorChoice::Never;
        let may_colour = shows(anstream::AutoStream::choice(&io::stdout()))
            || shows(anstream::AutoStream::choice(&io::stderr()));
        Self { text: String::new(), at_margin: true, may_colour }
    }

    /// How many lines `write` would add to a page.
    pub(crate) fn lines_of(write: impl FnOnce(&mut Self)) -> usize {
        let mut page = Self { text: String::new(), at_margin: true, may_colour: false };
        write(&mut page);
        page.text.lines().count()
    }

    pub(crate) fn styled(&mut self, style: Style, text: impl Display) -> &mut Self {
        self.push(style, &text)
    }

    fn push(&mut self, style: Style, text: &dyn Display) -> &mut Self {
        let mut text = clean(&text.to_string());
        // GitHub's runners obey a line that starts with `::`.
        if self.at_margin && text.trim_start().starts_with("::") {
            text = text.replacen("::", ": :", 1);
        }
        self.at_margin &= text.trim().is_empty();
        let style = if self.may_colour { style } else { PLAIN };
        let _ = write!(self.text, "{style}{text}{style:#}");
        self
    }

    pub(crate) fn text(&mut self, text: impl Display) -> &mut Self {
        self.styled(PLAIN, text)
    }

    /// Any that stand in other text are shown as blanks.
    pub(crate) fn tabs(&mut self, count: usize) -> &mut Self {
        self.text.push_str(&"\t".repeat(count));
        self
    }

    pub(crate) fn end_line(&mut self) -> &mut Self {
        self.text.push('\n');
        self.at_margin = true;
        self
    }

    pub(crate) fn line(&mut self, text: impl Display) -> &mut Self {
        self.text(text).end_line()
    }

    /// Several lines, whose breaks are kept.
    pub(crate) fn lines(&mut self, text: &str) -> &mut Self {
        text.lines().fold(self, Self::line)
    }

    /// One line, or three if it ends by pointing at a place in a quoted one.
    pub(crate) fn message(&mut self, text: &str) -> &mut Self {
        if text.ends_with(" ^") { self.lines(text) } else { self.line(text) }
    }

    pub(crate) fn notices(&mut self, notices: &[String]) -> &mut Self {
        for notice in notices {
            self.styled(WARNING, "note: ").message(notice);
        }
        self
    }

    /// Rows whose cells are aligned in columns. Each cell has its own style.
    pub(crate) fn table(&mut self, indent: &str, rows: &[Vec<(Style, String)>]) -> &mut Self {
        let width = |text: &str| unicode_width::UnicodeWidthStr::width(clean(text).as_str());
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let widest = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).map(|(_, text)| width(text)).max().unwrap_or(0)
        };
        let widths: Vec<_> = (0..columns).map(widest).collect();
        for row in rows {
            self.text(indent);
            let filled = row.iter().rposition(|(_, text)| !text.is_empty()).map_or(0, |last| last + 1);
            for (column, (style, text)) in row.iter().enumerate().take(filled) {
                let padding = if column + 1 < filled { widths[column] - width(text) + 2 } else { 0 };
                self.styled(*style, text).text(" ".repeat(padding));
            }
            self.end_line();
        }
        self
    }

    pub(crate) fn print(&self) -> Result<()> {
        if !self.may_colour {
            return print_raw(&self.text);
        }
        let mut out = anstream::stdout().lock();
        written(out.write_all(self.text.as_bytes()).and_then(|()| out.flush()))
    }

    pub(crate) fn eprint(&self) {
        drop(anstream::stderr().write_all(self.text.as_bytes()));
    }
}

/// Prints a format for programs, which has done its own escaping.
pub(crate) fn print_raw(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    written(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// Indented on a terminal, and on one line otherwise.
pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let result = if io::stdout().is_terminal() {
        serde_json::to_writer_pretty(&mut out, value)
    } else {
        serde_json::to_writer(&mut out, value)
    };
    written(result.map_err(io::Error::from).and_then(|()| out.write_all(b"\n")).and_then(|()| out.flush()))
}

/// A reader that has seen enough, as `head` has, is no failure.
fn written(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(ErrorKind::Io.because(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_command_a_terminal_or_a_runner() {
        let mut page = Page { may_colour: false, ..Page::new() };
        page.text("  ").line("::error::x\n::y \u{1b}[2J \u{9b} ##[group]");
        assert_eq!(page.text, "  : :error::x ::y \u{FFFD}[2J \u{FFFD} ## [group]\n");
    }
}
