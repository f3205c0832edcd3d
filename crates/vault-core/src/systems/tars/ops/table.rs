//! The rows of Markdown tables, which TARS keeps settings in. They often lack the line under the header.

/// The cells of a line, if it is a row. A bar that is escaped or within a wikilink divides nothing.
pub(super) fn cells(line: &str) -> Option<Vec<&str>> {
    let row = line.trim().strip_prefix('|')?;
    let last_close = row.rfind("]]").unwrap_or(0);
    let (mut cells, mut start, mut in_link) = (Vec::new(), 0, false);
    for (at, mark) in row.match_indices(['|', '[', ']']) {
        let (before, rest) = row.split_at(at);
        if rest.starts_with("[[") || rest.starts_with("]]") {
            in_link = mark == "[" && at < last_close;
        } else if mark == "|" && !in_link && !before.ends_with('\\') {
            cells.push(before[start..].trim());
            start = at + 1;
        }
    }
    cells.extend(Some(row[start..].trim()).filter(|last| !last.is_empty()));
    Some(cells)
}

/// Whether `line` is the one under a table's header.
pub(super) fn is_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-: \t".contains(c))
}

#[cfg(test)]
mod tests {
    #[test]
    fn bars_in_links_divide_nothing() {
        assert_eq!(super::cells(r"| a | [[b|c]] | d\|e || f").unwrap(), ["a", "[[b|c]]", r"d\|e", "", "f"]);
        assert_eq!(super::cells("| [[open | b |").unwrap(), ["[[open", "b"]);
        assert_eq!(super::cells("a | b"), None);
    }
}
