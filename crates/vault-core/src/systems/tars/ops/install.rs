//! The small Python files that stand in for TARS's scripts, so that its prompts need no change.

use super::script::TarsScript;
use super::workspace::copy_of;
use crate::edit::Draft;
use crate::{Plan, Result, Vault};

impl TarsScript {
    /// The scripts' names, without `.py`.
    const NAMES: [&str; 10] = [
        "health-check",
        "archive",
        "sync",
        "scan-secrets",
        "rebuild-indexes",
        "update-reference",
        "validate-schema",
        "heal-wikilinks",
        "fix-wikilinks",
        "telemetry-rollup",
    ];

    /// Plans a Python file for each script in the root of `folder`, and a copy of each file that it replaces.
    pub fn install(folder: &Vault) -> Result<Plan> {
        let mut draft = Draft::new(folder);
        for name in Self::NAMES {
            let (path, text) = (format!("{name}.py"), stand_in(name));
            if folder.is_file(&path) {
                let old = folder.editable(&path)?;
                if old.text.replace("\r\n", "\n") == text {
                    continue;
                }
                let copy = folder.free_path(&format!("{path}.orig"), |number| format!(".{number}"));
                draft.create(&copy, copy_of(old))?;
            }
            draft.write(&path, &text)?;
        }
        draft.finish("Install the TARS scripts")
    }
}

fn stand_in(name: &str) -> String {
    let plugin = match name {
        "update-reference" => "f\"--default-plugin={Path(__file__).resolve().parent.parent}\", ",
        _ => "",
    };
    include_str!("stand_in.py.in").replace("%NAME%", name).replace("%PLUGIN%", plugin)
}
