//! What a site's generator puts into a page: other files, and text that only a program knows.

use super::{Document, Link, LinkForm};
use crate::base::text::fixed_regex::fixed_regex;

fixed_regex! {
    /// mdBook's, MkDocs' snippets, its plugins', and an import in MDX. The one group that matches is the path.
    static INCLUDE = r#"(?mx-u)
        \{\{\ *\#(?:include|rustdoc_include|playground)\ +((?u:[^\ :}\r\n])+)
        | ^[\ \t]*-+8<-+[\ \t]+["']((?u:[^"':\r\n])+)
        | \{%-?\ *include(?:-markdown)?\ +["']((?u:[^"'\r\n])+)
        | \{!>?\ *((?u:[^\ !\r\n])+)\ *!\}
        | ^import\ (?u:[^"'\r\n])*["']((?u:[^"'\r\n])+\.[a-z]+)["']"#;
    /// A directive of mkdocstrings and its kin, or a block of snippets.
    static GENERATED = r"(?m-u)^[# \t]*:::[ \t]+[A-Za-z_]|^[ \t]*-+8<-+[ \t]*\r?$";
}

impl Document {
    /// The files that the page takes in, in order. Code is no exception, as a generator reads the raw text.
    pub(crate) fn includes(&self) -> Vec<Link> {
        let paths =
            INCLUDE.captures_iter(&self.text).filter_map(|groups| groups.iter().skip(1).flatten().next());
        paths
            .map(|path| {
                Link::plain(path.range(), path.range(), path.as_str(), LinkForm::Include, self.dialect())
            })
            .collect()
    }

    /// Whether the page gets headings that are in no file which it names.
    pub(crate) fn has_generated_parts(&self) -> bool {
        GENERATED.is_match(self.body_text())
    }
}
