//! Runs one git command, and reads its answer or its complaint.

use std::ffi::OsStr;
use std::io::Write;
use std::process::{Command, Stdio};

use super::io_error;
use crate::{ErrorKind, Result};

pub(super) struct Git {
    command: Command,
    name: String,
    input: String,
}

impl Git {
    pub(super) fn new(mut command: Command, arguments: &[&str]) -> Self {
        command.args(arguments);
        let name = arguments.iter().find(|word| !word.starts_with('-') && !word.contains('='));
        Self { command, name: format!("git {}", name.unwrap_or(&"")), input: String::new() }
    }

    pub(super) fn env(mut self, variable: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(variable, value);
        self
    }

    pub(super) fn input(self, input: String) -> Self {
        Self { input, ..self }
    }

    /// The input of `-z --stdin`, where no name can be taken for an option and none is too many.
    pub(super) fn items<S: AsRef<str>>(self, items: impl IntoIterator<Item = S>) -> Self {
        self.input(items.into_iter().fold(String::new(), |all, item| all + item.as_ref() + "\0"))
    }

    pub(super) fn run(self) -> Result<()> {
        self.bytes().map(drop)
    }

    pub(super) fn bytes(self) -> Result<Vec<u8>> {
        Ok(self.finish(false)?.1)
    }

    pub(super) fn line(self) -> Result<String> {
        Ok(line(&self.bytes()?))
    }

    /// The output of `-z`.
    pub(super) fn fields(self) -> Result<Vec<String>> {
        Ok(fields(&self.bytes()?))
    }

    /// For a command whose status 1 means "no": its line, if it says yes.
    pub(super) fn answer(self) -> Result<Option<String>> {
        self.finish(true).map(|(yes, output)| yes.then(|| line(&output)))
    }

    /// For a command whose status 1 means "no": whether it says yes, and the output of `-z`.
    pub(super) fn verdict(self) -> Result<(bool, Vec<String>)> {
        self.finish(true).map(|(yes, output)| (yes, fields(&output)))
    }

    fn finish(mut self, may_say_no: bool) -> Result<(bool, Vec<u8>)> {
        let piped = self.command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let output = piped.env("LC_ALL", "C").spawn().and_then(|mut child| {
            let (pipe, input) = (child.stdin.take(), self.input.as_bytes());
            // Git answers as it reads, so either pipe could fill. If it stops reading, its status says why.
            std::thread::scope(|scope| {
                scope.spawn(move || pipe.map(|mut pipe| pipe.write_all(input)));
                child.wait_with_output()
            })
        });
        let output = output.map_err(|error| io_error("run", "git", &error))?;
        if output.status.success() || (may_say_no && output.status.code() == Some(1)) {
            return Ok((output.status.success(), output.stdout));
        }
        let said = String::from_utf8_lossy(&output.stderr);
        let complaint =
            said.lines().find_map(|line| line.strip_prefix("fatal: ").or(line.strip_prefix("error: ")));
        let cause =
            complaint.or(said.lines().next()).map_or_else(|| output.status.to_string(), str::to_owned);
        Err(ErrorKind::Io.because(format!("`{}` failed: {}", self.name, cause.trim_end_matches('.'))))
    }
}

fn line(output: &[u8]) -> String {
    String::from_utf8_lossy(output.strip_suffix(b"\n").unwrap_or(output)).into_owned()
}

fn fields(output: &[u8]) -> Vec<String> {
    String::from_utf8_lossy(output).split_terminator('\0').map(str::to_owned).collect()
}
