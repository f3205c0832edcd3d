//! Which generation of TARS a script is run as.

/// A generation of TARS.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub enum TarsGeneration {
    /// Index files and `reference/`.
    V2,
    /// `tars-*` keys and `_system/`.
    V3,
}

impl TarsGeneration {
    /// The name of its layout.
    pub fn layout(self) -> &'static str {
        match self {
            Self::V2 => "tars-v2",
            Self::V3 => "tars-v3",
        }
    }

    /// The generation whose layout has this name.
    pub fn of_layout(layout: &str) -> Option<Self> {
        [Self::V2, Self::V3].into_iter().find(|generation| generation.layout() == layout)
    }

    /// The generation that alone has a script of this name.
    pub fn of_script(name: &str) -> Option<Self> {
        match name {
            "rebuild-indexes" | "update-reference" => Some(Self::V2),
            "validate-schema" | "heal-wikilinks" | "fix-wikilinks" | "telemetry-rollup" => Some(Self::V3),
            _ => None,
        }
    }

    /// The generation that a workspace's markers show, given a look at the paths in it.
    ///
    /// This is the scripts' own test, which is looser than the one that detects a layout.
    pub fn marked(has_folder: &dyn Fn(&str) -> bool, has_file: &dyn Fn(&str) -> bool) -> Option<Self> {
        if has_folder("_system") {
            Some(Self::V3)
        } else if has_folder("reference") || has_file("memory/_index.md") {
            Some(Self::V2)
        } else {
            None
        }
    }

    /// Whether a script reads the workspace. Version 2's scanner has patterns of its own, and needs a workspace
    /// only for better ones.
    pub fn needs_workspace(self, script: &str, has_folder: &dyn Fn(&str) -> bool) -> bool {
        self == Self::V3 || script != "scan-secrets" || has_folder("reference")
    }
}
