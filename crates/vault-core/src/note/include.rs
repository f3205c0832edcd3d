//! What a site's generator reads in a page, and CommonMark does not: other files, and parts that a program makes.

use super::{Dialect, Document, Link, LinkForm};
use crate::base::text::Span;
use crate::base::text::fixed_regex::{FixedRegex, fixed_regex};

fixed_regex! {
    /// mdBook's and MkDocs' snippets, which count in code too. The one group that matches is the path.
    static DIRECTIVE = r#"(?mx-u)
        \{\{\ *\#(?:include|rustdoc_include|playground)\ +((?u:[^\ :}\r\n])+)
        | ^[\ \t]*-+8<-+[\ \t]+["']((?u:[^"':\r\n])+)
        | \{!>?\ *((?u:[^\ !\r\n])+)\ *!\}"#;
    /// Those of MDX, VitePress and Jinja, which in code are examples.
    static IMPORT = r#"(?mx-u)
        (?:^import\ (?u:[^"'\r\n])*|\brequire\()["']((?:\.|@site/)(?u:[^"'\r\n])+)
        | <!--\ *@?include:\ *((?u:[^\ \#{\r\n])+\.md)
        | \{%-?\s*include(?:-markdown)?\s+["'](?<jinja>(?u:[^"'\r\n])+)"#;
    /// A directive of mkdocstrings and its kin, or a block of snippets.
    static GENERATED = r"(?m-u)^[# \t]*:::(?:[ \t]+([A-Za-z_][\w-]*)|(\w+)\.\w)|^[ \t]*-+8<-+[ \t]*\r?$";
    /// A line that a template engine or a preprocessor replaces, such as `{{ table() }}`.
    static MACRO = r"(?m)^\{\{ *#?[A-Za-z][^\r\n]*\}\}[ \t]*\r?$";
    /// The names that are imported, and the file that they come from.
    static OWN_IMPORT = r#"(?m)^import ([^"';]{1,300}) from ["']((?:\.|@site/)[^"'\r\n]+)"#;
    static SPACED_ADDRESS = r#"\]\(([^ <>()"'\r\n][^<>()"\r\n]* [^<>()"\r\n]*\.[A-Za-z0-9]+(?:#[^ ()]*)?)\)"#;
}

impl Document {
    /// The files that the page takes in.
    pub(crate) fn includes(&self) -> Vec<Link> {
        let paths = |pattern: &FixedRegex| {
            let groups =
                pattern.captures_iter(&self.text).filter_map(|groups| groups.iter().skip(1).flatten().next());
            groups.map(|path| path.range()).collect::<Vec<_>>()
        };
        let directives = paths(&DIRECTIVE).into_iter().filter(|path| !self.is_escaped_directive(path.start));
        let imports = paths(&IMPORT).into_iter().filter(|path| !self.is_in_code(path.start));
        let link = |path: Span| {
            // Formatters that take an import for Markdown escape its underscores, and JavaScript drops the backslash.
            let unescaped = self.slice(&path).replace(r"\_", "_");
            Link::plain(path.clone(), path, &unescaped, LinkForm::Include, self.dialect())
        };
        directives.chain(imports).map(link).collect()
    }

    fn is_escaped_directive(&self, path: usize) -> bool {
        let before =
            self.text[..path].trim_end_matches(|c: char| c.is_ascii_alphabetic() || " #_".contains(c));
        before.ends_with(r"\{{")
    }

    /// `[label](my page.md)`, which is a link to Python-Markdown alone.
    pub(crate) fn links_with_spaces(&self) -> Vec<Link> {
        let addresses = SPACED_ADDRESS.captures_iter(&self.text).filter_map(|groups| groups.get(1));
        let shown = addresses.filter(|address| !self.body().is_opaque(address.start()));
        let link = |address: regex::Match<'_>| {
            Link::new(
                &self.text,
                address.range(),
                address.range(),
                address.as_str(),
                LinkForm::Markdown,
                self.dialect(),
            )
        };
        shown.filter_map(link).collect()
    }

    /// Whether a definition list has a term with this anchor, as mdBook gives it one.
    pub(crate) fn defines_term(&self, anchor: &str) -> bool {
        let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let lines = || self.body_text().lines().map(str::trim).filter(|line| !line.is_empty());
        lines()
            .zip(lines().skip(1))
            .any(|(term, next)| next.starts_with(": ") && letters(term) == letters(anchor))
    }

    /// Whether a program may give the page this anchor. Those of `::: package.Class` start with the package, and
    /// those of a plugin such as `::: mkdocs-click`, or of a component, with anything.
    pub(crate) fn may_generate(&self, anchor: &str) -> bool {
        let mut names = GENERATED
            .captures_iter(self.body_text())
            .map(|groups| groups.get(1).or(groups.get(2)).map(|name| name.as_str()));
        names.any(|name| name.is_none_or(|name| name.contains('-') || anchor.starts_with(name)))
            || self.has_own_component()
            || self.includes_other_text()
            || self.calls_macro()
            // The tabs of MkDocs are numbered.
            || (anchor.starts_with("__tabbed_") && self.text.contains("=== \""))
    }

    /// A notes app fills in only values.
    fn calls_macro(&self) -> bool {
        let is_call =
            |line: regex::Match<'_>| !line.as_str().contains("include") && !self.is_in_code(line.start());
        self.dialect() == Dialect::Common && MACRO.find_iter(&self.text).any(is_call)
    }

    /// Whether the page takes in as Markdown a file that is no note, such as a program's saved output.
    fn includes_other_text(&self) -> bool {
        let directives =
            DIRECTIVE.captures_iter(&self.text).filter_map(|groups| groups.iter().skip(1).flatten().next());
        let mut paths =
            directives.chain(IMPORT.captures_iter(&self.text).filter_map(|groups| groups.name("jinja")));
        paths.any(|path| !path.as_str().ends_with(".md") && !self.is_in_code(path.start()))
    }

    /// Whether the page shows a component from its site's own code, and not from a theme or a package.
    fn has_own_component(&self) -> bool {
        OWN_IMPORT.captures_iter(&self.text).any(|groups| {
            let mut names = groups[1].split(|c: char| !c.is_alphanumeric());
            groups.get(0).is_some_and(|import| !self.is_in_code(import.start()))
                && !groups[2].ends_with(".md")
                && !groups[2].ends_with(".mdx")
                && names.any(|name| {
                    name.starts_with(char::is_uppercase) && self.text.contains(&format!("<{name}"))
                })
        })
    }
}
