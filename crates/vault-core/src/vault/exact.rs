//! Links that match the names which notes give themselves letter for letter, as ztlctl's do.

use super::{Target, Vault, Via};
use crate::config::NameKind;
use crate::note::Link;

impl Vault {
    /// The note that has exactly this name, of the first of `kinds` that any has.
    pub(super) fn by_exact_name(&self, kinds: &[NameKind], written: &str) -> Option<Target> {
        kinds.iter().find_map(|kind| {
            let holders = self.notes_calling_themselves(*kind, written).iter().map(|id| self.file(*id));
            let holders = holders.filter(|note| note.names_of(*kind).iter().any(|name| name == written));
            // An excluded file, such as a stored source, may repeat the title of the note that is meant.
            let mut included = holders.clone().filter(|note| !note.is_ignored());
            let note = included.next().or_else(|| holders.clone().next())?;
            Some(Target::File(note.id(), Via::OwnName(*kind, included.next().is_some())))
        })
    }
}

impl Link {
    /// A wikilink's path and fragment as one name, with the blanks around the `#`, as in `C# generics`.
    pub(crate) fn whole_name(&self) -> String {
        let Some(span) = &self.fragment_span else { return self.path.to_string() };
        let fragment = self.fragment.as_deref().unwrap_or_default();
        let before = " ".repeat(span.start.saturating_sub(self.path_span.end + 1));
        let after = " ".repeat(span.len().saturating_sub(fragment.len()));
        format!("{}{before}#{after}{fragment}", self.path)
    }
}

#[cfg(test)]
mod tests {
    use crate::ops::change::Move;
    use crate::ops::inspect::Links;
    use crate::testing::{findings, vault};
    use crate::{Change, Operation};

    const FIXTURE: &str = r#"
        --> ztlctl.toml
        --> self/methodology.md
        --> notes/ztl_1.md
        ---
        id: ztl_1
        title: Methodology
        aliases: [How we work]
        ---
        # Steps
        --> notes/ztl_2.md
        ---
        id: ztl_2
        title: "C# generics: a flaw
        ---
        --> notes/ztl_3.md
        ---
        id: ztl_3
        title: C# generics
        links:
          supports: [ztl_1, 'ztl_2']
          relates:
          - Methodology
          - "[[How we work]]"
          - ztl_9
          opposes: ~
        ---
        [[Methodology]] [[ztl_1]] [[how we work|so]] [[Methodology#Steps]] [[How we work#Steps]] [[C# generics]]
    "#;

    #[test]
    fn reads_links_as_ztlctl_does() {
        let vault = vault(FIXTURE);
        let links = Links::default().run(&vault).unwrap().links;
        let listed =
            links.iter().map(|link| format!("{} {:?} {:?}\n", link.target, link.status, link.resolved));
        insta::assert_snapshot!(listed.collect::<String>() + &findings("broken-link", &vault), @r#"
        ztl_1 Ok Some("notes/ztl_1.md")
        ztl_2 Ok Some("notes/ztl_2.md")
        Methodology MissingNote None
        How we work Ok Some("notes/ztl_1.md")
        ztl_9 MissingNote None
        Methodology Ok Some("notes/ztl_1.md")
        ztl_1 Ok Some("notes/ztl_1.md")
        how we work MissingNote None
        Methodology#Steps MissingHeading Some("self/methodology.md")
        How we work#Steps MissingNote None
        C#generics Ok Some("notes/ztl_3.md")
        notes/ztl_3.md:7:5 warning: no note has the id `Methodology`
          help: did you mean `notes/ztl_1.md`? Here `links` takes only ids
          suggested fix:   - ztl_1
        notes/ztl_3.md:9:5 warning: no note has the id `ztl_9`
          help: correct or remove it
        notes/ztl_3.md:12:27 warning: no note is called exactly `how we work`
          help: did you mean `notes/ztl_1.md`? Here letter case counts, and a title takes no `#heading`
          suggested fix: [[Methodology]] [[ztl_1]] [[Methodology|so]] [[Methodology#Steps]] [[How we work#Steps]] [[C# generics]]
        notes/ztl_3.md:12:68 warning: no note is called exactly `How we work#Steps`
          help: did you mean `notes/ztl_1.md`? Here letter case counts, and a title takes no `#heading`
          suggested fix: [[Methodology]] [[ztl_1]] [[how we work|so]] [[Methodology#Steps]] [[Methodology]] [[C# generics]]
        "#);
    }

    #[test]
    fn a_move_leaves_links_by_own_name_alone() {
        let request = Move { from: "ztl_1".into(), to: "notes/work/steps.md".into() };
        let planned = request.plan(&vault(FIXTURE)).unwrap();
        assert_eq!(planned.plan.changed(), ["notes/work/steps.md", "notes/ztl_1.md"]);
    }
}
