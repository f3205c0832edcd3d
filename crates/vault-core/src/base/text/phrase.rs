//! Small pieces of English for messages.

/// `1 note`, `2 notes`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {}", if number == 1 { noun.to_owned() } else { plural(noun) })
}

pub(crate) fn plural(noun: &str) -> String {
    let after_consonant = |rest: &&str| !rest.ends_with(['a', 'e', 'o', 'u']);
    match noun.strip_suffix('y').filter(after_consonant) {
        Some(rest) => format!("{rest}ies"),
        // Another language's plural cannot be guessed.
        None if !noun.is_ascii() => noun.to_owned(),
        None if noun.ends_with(['s', 'x']) || noun.ends_with("ch") => format!("{noun}es"),
        None => format!("{noun}s"),
    }
}

/// The first `most` items in backticks, and how many were left out.
pub(crate) fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(most).map(|item| format!("`{}`", item.as_ref())).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `text` cut to `most` characters, with an ellipsis if it was longer.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.to_owned(),
    }
}

/// `argument` as one word of a shell command.
pub(crate) fn shell_word(argument: &str) -> String {
    // A leading dash would read as a flag, and `./` names the same file.
    let argument = if argument.starts_with('-') { format!("./{argument}") } else { argument.to_owned() };
    if !argument.is_empty() && argument.chars().all(|c| c.is_alphanumeric() || "-_./,:@+".contains(c)) {
        argument
    } else {
        format!("'{}'", argument.replace('\'', r"'\''"))
    }
}

/// `text` as a Markdown code span.
pub(crate) fn as_code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", text.replace(char::is_control, " "))
}

/// A message as one line of Markdown in which only its own code spans are markup.
pub(crate) fn as_markdown_text(message: &str) -> String {
    let escaped = |text: &str| {
        let escape = |c: char| r"\`*_[]<>#|$%=~&!{}".contains(c).then_some('\\').into_iter().chain([c]);
        text.replace(char::is_control, " ").chars().flat_map(escape).collect::<String>()
    };
    // Dataview runs a code span that starts with `=` or `$=`.
    let is_inert = |text: &str| !text.trim().is_empty() && !text.trim_start().starts_with(['=', '$']);
    let pieces = message.split('`').enumerate();
    let is_balanced = message.matches('`').count().is_multiple_of(2) && !message.contains("``");
    pieces
        .map(
            |(number, text)| {
                if number % 2 == 1 && is_balanced && is_inert(text) { as_code(text) } else { escaped(text) }
            },
        )
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phrases() {
        assert_eq!(
            [count(1, "entry"), count(2, "entry"), count(0, "day")],
            ["1 entry", "2 entries", "0 days"]
        );
        assert_eq!(list(["a", "b", "c"], 2), "`a`, `b` and 1 more");
        assert_eq!(shell_word("it's $(x).md"), r"'it'\''s $(x).md'");
        assert_eq!(as_markdown_text("no `[[a]]`, <b> or `$= x`\n"), r"no `[[a]]`, \<b\> or \$\= x ");
        assert_eq!(as_code("a`b"), "`` a`b ``");
        assert_eq!(shell_word("-rf.md"), "./-rf.md");
    }
}
