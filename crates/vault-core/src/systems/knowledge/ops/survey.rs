//! What can be told of a project from its file names and build files.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::Vault;
use crate::base::text::path;
use crate::systems::knowledge::format::project;

/// Build files, and the commands that each implies.
const BUILD_FILES: [(&str, &[&str]); 10] = [
    ("Cargo.toml", &["cargo build", "cargo test"]),
    ("go.mod", &["go build ./...", "go test ./..."]),
    ("pom.xml", &["mvn verify"]),
    ("build.gradle", &["gradle build"]),
    ("package.json", &[]),
    ("pyproject.toml", &[]),
    ("requirements.txt", &[]),
    ("Gemfile", &[]),
    ("Makefile", &[]),
    ("CMakeLists.txt", &[]),
];

pub(super) fn project_name(vault: &Vault) -> String {
    let folder = vault.root().and_then(|root| root.file_name());
    folder.map_or_else(|| "project".into(), |name| name.to_string_lossy().replace(char::is_control, " "))
}

pub(super) fn build_files(vault: &Vault) -> Vec<String> {
    BUILD_FILES.iter().filter(|(file, _)| vault.is_file(file)).map(|(file, _)| (*file).to_owned()).collect()
}

pub(super) fn code_files(vault: &Vault) -> Vec<&str> {
    let paths = vault.visible_files().map(|file| file.path());
    paths.filter(|file| project::is_code(file) && project::is_own(vault, file)).collect()
}

/// How many files of code each folder holds, down to the second level. The root is `.`.
pub(super) fn code_folders(vault: &Vault) -> BTreeMap<String, usize> {
    let mut folders = BTreeMap::new();
    for file in code_files(vault) {
        let folder = path::parent(file).split('/').take(2).collect::<Vec<_>>().join("/");
        *folders.entry(as_scope(&folder)).or_default() += 1;
    }
    folders
}

/// A folder as a `scope` names it.
pub(super) fn as_scope(folder: &str) -> String {
    if folder.is_empty() { ".".into() } else { format!("{folder}/") }
}

/// The commands that the build files offer.
pub(super) fn commands(vault: &Vault) -> Vec<String> {
    let text = |file| project::text(vault, file).unwrap_or_default();
    let is_word =
        |name: &&str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_:".contains(c));
    let implied =
        BUILD_FILES.iter().filter(|(file, _)| vault.is_file(file)).flat_map(|(_, commands)| *commands);
    let mut commands: Vec<_> = implied.map(|command| (*command).to_owned()).collect();

    let locks = [("pnpm-lock.yaml", "pnpm"), ("yarn.lock", "yarn")];
    let runner = locks.iter().find(|(lock, _)| vault.is_file(lock)).map_or("npm", |(_, runner)| runner);
    let package: Value = serde_json::from_str(&text("package.json")).unwrap_or_default();
    let scripts =
        package["scripts"].as_object().into_iter().flat_map(|scripts| scripts.keys().map(String::as_str));
    commands.extend(scripts.filter(is_word).map(|script| format!("{runner} run {script}")));

    let makefile = text("Makefile");
    let rules = makefile.lines().filter_map(|line| line.split_once(':'));
    let targets =
        rules.filter(|(_, rest)| !rest.trim_start_matches(':').starts_with('=')).map(|(target, _)| target);
    commands.extend(targets.filter(is_word).map(|target| format!("make {target}")));
    commands
}
