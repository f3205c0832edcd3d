//! Finds secrets in text, and hides them.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use aho_corasick::{AhoCorasick, MatchKind};
use regex::bytes::{Regex, RegexBuilder};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::base::order::Order;
use crate::base::text::pattern::Pattern;
use crate::base::text::{Span, merged, slice};
use crate::base::yaml;

pub(crate) const REDACTED: &str = "[REDACTED]";

/// What counts as a secret.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Secrets {
    /// Look for private keys, well-known API tokens, and passwords that are written out.
    pub(crate) built_in: bool,
    /// Further patterns, by name.
    pub(crate) patterns: BTreeMap<String, SecretPattern>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SecretPattern {
    /// A regular expression in Python's syntax.
    #[schemars(with = "String")]
    pub(crate) pattern: Pattern,
    /// `block` makes a match an error and refuses to write it; `warn` only reports it.
    #[serde(default)]
    pub(crate) action: Action,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Action {
    #[default]
    Block,
    Warn,
}

/// One match. An empty span means that the pattern gave up on the text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Secret<'c> {
    pub(crate) name: &'c str,
    pub(crate) action: Action,
    pub(crate) span: Span,
    /// A built-in pattern knows it only by its setting, such as `password:`, which examples share.
    pub(crate) is_loose: bool,
}

struct BuiltIn {
    name: &'static str,
    action: Action,
    /// Text without any of these is not searched.
    clues: &'static [&'static str],
    /// The first group is the secret.
    pattern: &'static str,
}

#[rustfmt::skip]
const BUILT_IN: [BuiltIn; 13] = [
    BuiltIn { name: "private key", action: Action::Block, clues: &["PRIVATE KEY"],
        pattern: r"(-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----(?:\s|\\n|>|[A-Za-z-]+: [ -~]*)*[A-Za-z0-9+/=]{16,}(?:(?:\s|\\n|>)+[A-Za-z0-9+/=]{4,})*)" },
    BuiltIn { name: "AWS access key", action: Action::Block, clues: &["AKIA", "ASIA"],
        pattern: r"\b(A[KS]IA[0-9A-Z]{16})\b" },
    BuiltIn { name: "GitHub token", action: Action::Block, clues: &["ghp_", "gho_", "ghu_", "ghs_", "ghr_", "_pat_"],
        pattern: r"\b(gh[pousr]_[A-Za-z0-9]{30,}|github_pat_\w{50,})" },
    BuiltIn { name: "GitLab token", action: Action::Block, clues: &["glpat-"], pattern: r"\b(glpat-[\w-]{20,})" },
    BuiltIn { name: "Slack token", action: Action::Block, clues: &["xox"], pattern: r"\b(xox[abeprs]-\d[\w-]{15,})" },
    BuiltIn { name: "API key", action: Action::Block, clues: &["sk-", "k_live_"],
        pattern: r"(?:^|[^\w/-])(sk-(?:ant|proj|or|svcacct)-[\w-]{24,}|sk-[A-Za-z0-9]{32,}|[sr]k_live_[A-Za-z0-9]{16,})" },
    BuiltIn { name: "Google API key", action: Action::Block, clues: &["AIza"], pattern: r"\b(AIza[\w-]{35})" },
    BuiltIn { name: "password in a URL", action: Action::Block,
        clues: &["postgres", "mysql", "mongodb", "redis", "amqp", "ftp:"],
        pattern: r"\b(?:postgres(?:ql)?|mysql|mongodb(?:\+srv)?|rediss?|amqps?|s?ftp)://[\w.%-]*:([!-.0-?A-~]{3,})@" },
    // Signed image links carry tokens too, so one in a query string is left alone.
    BuiltIn { name: "JSON web token", action: Action::Warn, clues: &[".eyJ"],
        pattern: r"(?:^|[^\w=/-])(eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,})" },
    BuiltIn { name: "bearer token", action: Action::Warn, clues: &["Bearer ", "bearer "],
        pattern: r"\b[Bb]earer +([\w.~+/-]{20,}=*)" },
    BuiltIn { name: "password", action: Action::Warn, clues: &["assw", "ASSW"],
        pattern: r#"(?i)passw(?:or)?d["'*]*[ \t]*[:=][ \t"'`*]*([!#-&(-_a-~]{6,})"# },
    BuiltIn { name: "API key", action: Action::Warn,
        clues: &["_key", "-key", "_KEY", "ikey", "iKey", "API key", "API Key", "ecret", "ECRET", "_token", "_TOKEN"],
        pattern: r#"(?i)(?:(?:api|access|secret)[ _-]?key|secret|(?:access|auth|api)_token)["'*]*[ \t]*[:=][ \t"'`*]*([\w+/=-]{16,})"# },
    BuiltIn { name: "social security number", action: Action::Warn, clues: &["SSN", "ssn", "ocial Security", "ocial security"],
        pattern: r"(?i)\b(?:ssn|social security)[ -/:-~]{0,24}(\d{3}-\d\d-\d{4})\b" },
];

/// Finds which built-in patterns are worth running, and so worth compiling.
static CLUES: LazyLock<Option<(AhoCorasick, Vec<usize>)>> = LazyLock::new(|| {
    let numbered = BUILT_IN
        .iter()
        .enumerate()
        .flat_map(|(number, kind)| kind.clues.iter().map(move |clue| (clue, number)));
    let (clues, numbers): (Vec<&&str>, _) = numbered.unzip();
    Some((AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(clues).ok()?, numbers))
});

impl BuiltIn {
    /// Whether it is known by a name and a `:` or `=`.
    fn is_setting(&self) -> bool {
        self.pattern.contains("[:=]")
    }
}

/// Whether a `:` or `=` may follow the name that goes on in `rest`. Prose that only speaks of passwords is common.
fn may_be_set(rest: &[u8]) -> bool {
    let name =
        rest.iter().take(8).take_while(|byte| byte.is_ascii_alphabetic() || b" _-".contains(byte)).count();
    let mut after = rest[name..].iter().take(64).filter(|byte| !b"\"'* \t".contains(byte));
    after.next().is_none_or(|byte| b":=".contains(byte))
}

fn regex(number: usize) -> Option<&'static Regex> {
    static COMPILED: [OnceLock<Option<Regex>>; BUILT_IN.len()] = [const { OnceLock::new() }; BUILT_IN.len()];
    let compile = || RegexBuilder::new(BUILT_IN[number].pattern).unicode(false).build().ok();
    COMPILED[number].get_or_init(compile).as_ref()
}

const USUAL_EXAMPLES: &str = "pass password passwd pwd secret changeme postgres anonymous guest xxx xxxx";

/// Whether a value is what documentation writes where a secret would go.
fn is_stand_in(value: &str, action: Action) -> bool {
    let lower = value.to_ascii_lowercase();
    let is_marked = !value.contains("PRIVATE KEY")
        && (lower.starts_with(['<', '{', '$', '%', '[', '('])
            || ["xxxxx", "***", "...", "your", "redacted", "placeholder"]
                .iter()
                .any(|mark| lower.contains(mark)));
    let is_named = USUAL_EXAMPLES.split(' ').any(|example| example == lower);
    // The loose patterns also match prose and code, which seldom has a digit in the right place.
    let is_prose = action == Action::Warn
        && (!lower.contains(|c: char| c.is_ascii_digit()) || lower.contains(['(', '[']));
    // Such as `op://Home/router/password`, which says where the secret is kept.
    let is_path = ["/", "~/", "./"].iter().any(|start| value.starts_with(start))
        && value.matches('/').count() > 1
        && lower == value;
    let is_pointer = action == Action::Warn
        && (is_path || ["://", "env.", "environ", "secrets."].iter().any(|mark| lower.contains(mark)));
    let is_sample =
        action == Action::Warn && ["random", "dummy", "sample"].iter().any(|word| lower.contains(word));
    is_marked
        || is_sample
        || is_named
        || is_prose
        || is_pointer
        || value.ends_with("EXAMPLE")
        || value.ends_with("EXAMPLEKEY")
}

impl Secrets {
    /// Every secret in `text`, in order.
    pub(crate) fn find(&self, text: &str) -> Vec<Secret<'_>> {
        let mut found = Vec::new();
        for (name, SecretPattern { pattern, action }) in &self.patterns {
            let spans = pattern.find_all(text).unwrap_or_else(|_| vec![Span::default()]);
            found.extend(spans.into_iter().map(|span| Secret {
                name,
                action: *action,
                span,
                is_loose: false,
            }));
        }
        if let Some((clues, numbers)) = self.built_in.then(|| CLUES.as_ref()).flatten() {
            let mut likely = [false; BUILT_IN.len()];
            for clue in clues.find_iter(text) {
                let number = numbers[clue.pattern()];
                likely[number] |=
                    !BUILT_IN[number].is_setting() || may_be_set(&text.as_bytes()[clue.end()..]);
            }
            for (number, kind) in BUILT_IN.iter().enumerate().filter(|(number, _)| likely[*number]) {
                let matches =
                    regex(number).into_iter().flat_map(|regex| regex.captures_iter(text.as_bytes()));
                let spans = matches.filter_map(|groups| Some(groups.get(1)?.range()));
                // In AWS's name for a stored secret a label follows, and a signed address shows its key's id to all.
                let is_label = |span: &Span| match kind.action {
                    Action::Warn => slice(text, &(0..span.start)).ends_with(":secret:"),
                    Action::Block => slice(text, &(0..span.start)).ends_with("X-Amz-Credential="),
                };
                let is_loose = kind.action == Action::Warn || kind.name.starts_with("password");
                let real =
                    spans.filter(|span| !is_stand_in(slice(text, span), kind.action) && !is_label(span));
                found.extend(real.map(|span| Secret {
                    name: kind.name,
                    action: kind.action,
                    span,
                    is_loose,
                }));
            }
        }
        found.order_by_key(|secret| (secret.span.start, secret.action == Action::Warn));
        found.dedup_by(|next, kept| {
            !kept.span.is_empty()
                && next.span.end <= kept.span.end
                && (kept.action == Action::Block || next.action == Action::Warn)
        });
        found
    }

    /// `text` with every secret in it hidden.
    pub(crate) fn redact(&self, text: &str) -> String {
        self.redactor(text).part(0..text.len())
    }

    pub(crate) fn redactor<'t>(&self, text: &'t str) -> Redactor<'t> {
        let spans = self.find(text).into_iter().map(|secret| secret.span).filter(|span| !span.is_empty());
        Redactor { text, secrets: merged(spans.collect()), finder: OnceLock::new() }
    }
}

/// Hides one text's secrets in whatever is shown of it. A secret is often known by what stands before it, so
/// a piece of the text cannot just be scanned by itself.
#[derive(Debug, Default)]
pub(crate) struct Redactor<'t> {
    text: &'t str,
    /// Sorted and disjoint.
    secrets: Vec<Span>,
    finder: OnceLock<Option<AhoCorasick>>,
}

impl Redactor<'_> {
    /// A part of the text.
    pub(crate) fn part(&self, part: Span) -> String {
        let mut hidden = String::new();
        let mut at = part.start;
        let later = &self.secrets[self.secrets.partition_point(|span| span.end <= part.start)..];
        for span in later.iter().take_while(|span| span.start < part.end) {
            hidden.push_str(slice(self.text, &(at..span.start.max(at))));
            hidden.push_str(REDACTED);
            at = span.end.min(part.end);
        }
        hidden + slice(self.text, &(at..part.end))
    }

    /// The text with a blank for each byte of a secret, so that spans still hold. `None` if it has no secret.
    pub(crate) fn blanked(&self) -> Option<String> {
        let mut text = (!self.secrets.is_empty()).then(|| String::with_capacity(self.text.len()))?;
        for span in &self.secrets {
            text.push_str(slice(self.text, &(text.len()..span.start)));
            text.extend(std::iter::repeat_n(' ', span.len()));
        }
        text.push_str(slice(self.text, &(text.len()..self.text.len())));
        Some(text)
    }

    /// Something that may quote the text.
    pub(crate) fn redact(&self, quoting: &str) -> String {
        if self.secrets.is_empty() {
            return quoting.to_owned();
        }
        let words = self.secrets.iter().flat_map(|span| {
            let whole = slice(self.text, span);
            // A guardrail may match `key: value`, of which only the value is quoted.
            let parts =
                whole.split([':', '=', '\n']).skip(1).map(|part| part.trim().trim_matches(['"', '\'']));
            std::iter::once(whole).chain(parts.filter(|part| part.len() > 3))
        });
        let build = || AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(words).ok();
        let Some(finder) = self.finder.get_or_init(build) else { return REDACTED.to_owned() };
        let mut hidden = String::new();
        finder.replace_all_with(quoting, &mut hidden, |_, _, hidden| {
            hidden.push_str(REDACTED);
            true
        });
        hidden
    }

    /// Keys and values read from the text.
    pub(crate) fn map(&self, map: &yaml::Map) -> yaml::Map {
        map.iter().map(|(key, value)| (self.redact(key), self.value(value))).collect()
    }

    /// A value read from the text.
    pub(crate) fn value(&self, value: &Value) -> Value {
        match value {
            Value::Array(items) => items.iter().map(|item| self.value(item)).collect(),
            Value::Object(map) => self.map(map).into(),
            scalar => {
                let hidden = yaml::text_of(scalar)
                    .and_then(|text| Some(self.redact(&text)).filter(|hidden| *hidden != text));
                hidden.map_or_else(|| scalar.clone(), Value::from)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn redacted(text: &str) -> String {
        Secrets { built_in: true, patterns: BTreeMap::new() }.redact(text)
    }

    #[test]
    fn every_built_in_pattern_matches_its_kind() {
        // Put together here, so that no scanner takes this file for a leak.
        let filler = "a1B2c3D4".repeat(5);
        let samples = [
            ("", format!("-----BEGIN RSA {} KEY-----\n{filler}\n{filler}", "PRIVATE")),
            ("é", format!("AKIA{}", &filler.to_uppercase()[..16])),
            ("", format!("ghp_{filler}")),
            ("", format!("glpat-{filler}")),
            ("", format!("xoxb-1{filler}")),
            ("：", format!("sk-{filler}")),
            ("", format!("AIza{}", &filler[..35])),
            ("mysql://me:", "tr0ub4dor".into()),
            ("", format!("eyJ{filler}.eyJ{filler}.{filler}")),
            ("Bearer ", filler.clone()),
            ("**Password:** ", "tr0ub4dor&3".into()),
            ("API_KEY=\"", filler.clone()),
            ("SSN is ", "219-09-9999".into()),
        ];
        assert_eq!(samples.len(), BUILT_IN.len());
        for (before, secret) in samples {
            let after = if before.starts_with("mysql") { "@db" } else { " ." };
            assert_eq!(redacted(&format!("{before}{secret}{after}")), format!("{before}{REDACTED}{after}"));
        }
    }

    #[test]
    fn documentation_is_not_a_leak() {
        for text in [
            "Password: choose something long",
            "password = getpass(prompt1)",
            "api_key: YOUR_API_KEY_GOES_HERE_1",
            "postgres://user:password@localhost and mysql://u:${PASS}@h",
            "a task-force-for-the-very-long-hyphenated-name-2024",
            "It starts with -----BEGIN PRIVATE KEY----- and ends likewise.",
            "password: op://Home/router1/password, or password: /run/secrets/db1",
            "ftp://anonymous:anonymous@host",
            "password: process.env.DB_1_PW,",
            "order 123-45-6789",
            &format!("https://files.test/a?X-Amz-Credential=AKIA{}%2F2031", "B2C3".repeat(4)),
        ] {
            assert_eq!(redacted(text), text);
        }
    }
}
