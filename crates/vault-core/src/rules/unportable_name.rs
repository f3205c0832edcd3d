use super::{Checker, Finding, Rule, Scope};
use crate::base::text::{name, path};
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "unportable-name",
    manual: "A file or folder has a name that Windows or Android cannot store.

There it does not sync, and a clone of the repository fails. Such a name holds one of `< > : \" \\ | ? *`, ends in a
dot or a blank, or is that of a device, such as `aux`.",
    severity: Severity::Info,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let (mut findings, mut previous) = (Vec::new(), "");
    for file in vault.visible_files().filter(|file| !file.is_ignored()).map(|file| file.path()) {
        // The files come in order, so a folder is met once.
        let new_folders = path::ancestors(file).take_while(|folder| path::below(previous, folder).is_none());
        for place in std::iter::once(file).chain(new_folders) {
            let finding = name::unportable(path::file_name(place)).map(Finding::whole);
            let help = "`vaultmd mv` renames it and keeps its links";
            findings.extend(finding.map(|finding| (place.to_owned(), finding.help(help))));
        }
        previous = file;
    }
    findings
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_each_file_and_folder_once() {
        let fixture = "--> Why?.md\n--> Inc./a.md\n--> Inc./aux.png\n--> Fine (50%).md";
        insta::assert_snapshot!(crate::testing::check("unportable-name", fixture), @"
        Inc.:1:1 info: Windows cannot store a name that ends in a dot or a blank
          help: `vaultmd mv` renames it and keeps its links
        Inc./aux.png:1:1 info: Windows keeps the name `aux` for a device
          help: `vaultmd mv` renames it and keeps its links
        Why?.md:1:1 info: Windows and Android cannot store a name with `?`
          help: `vaultmd mv` renames it and keeps its links
        ");
    }
}
