//! The names of the rules, which are keys of the configuration. What they do is in `rules/`.

use serde::Deserialize;

macro_rules! rule_names {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
        pub(crate) enum RuleName {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl RuleName {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            pub(crate) fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

rule_names! {
    BrokenLink = "broken-link",
    BrokenHeading = "broken-heading",
    BrokenBlock = "broken-block",
    AmbiguousLink = "ambiguous-link",
    MalformedLink = "malformed-link",
    OutsideLink = "outside-link",
    SelfLink = "self-link",
    UnreadableFile = "unreadable-file",
    LegacyEncoding = "legacy-encoding",
    InvalidSettings = "invalid-settings",
    InvalidFrontmatter = "invalid-frontmatter",
    UnquotedLink = "unquoted-link",
    MisreadProperty = "misread-property",
    InvalidDate = "invalid-date",
    MissingFrontmatter = "missing-frontmatter",
    MissingField = "missing-field",
    InvalidValue = "invalid-value",
    UnknownField = "unknown-field",
    FileName = "file-name",
    Secret = "secret",
    Orphan = "orphan",
    IsolatedNote = "isolated-note",
    UnusedAttachment = "unused-attachment",
    DuplicateAlias = "duplicate-alias",
    DuplicateId = "duplicate-id",
    DuplicateName = "duplicate-name",
    DuplicateContent = "duplicate-content",
    DescriptionLength = "description-length",
    DescriptionRestatesTitle = "description-restates-title",
    DescriptionFormat = "description-format",
    VagueTitle = "vague-title",
    MissingTopics = "missing-topics",
    TopicsFormat = "topics-format",
    LinkWithoutContext = "link-without-context",
    UnnamedRelation = "unnamed-relation",
    SparseLinks = "sparse-links",
    NotInMap = "not-in-map",
    MapCoverage = "map-coverage",
    MapSize = "map-size",
    MapWithoutContext = "map-without-context",
    MisplacedContent = "misplaced-content",
    BrokenCitation = "broken-citation",
    BrokenScope = "broken-scope",
    BrokenPointer = "broken-pointer",
    DisconnectedKnowledge = "disconnected-knowledge",
    UnsupportedKnowledge = "unsupported-knowledge",
    IsolatedKnowledge = "isolated-knowledge",
    MissingScopeRule = "missing-scope-rule",
    StaleKnowledge = "stale-knowledge",
    UnabsorbedEntries = "unabsorbed-entries",
    InboxBacklog = "inbox-backlog",
    MaturityDue = "maturity-due",
    StaleNote = "stale-note",
    SizeLimit = "size-limit",
    RegistryIntegrity = "registry-integrity",
    DailyLog = "daily-log",
}

impl RuleName {
    pub(crate) fn parse(name: &str) -> crate::Result<Self> {
        Self::ALL.iter().copied().find(|rule| rule.as_str() == name).ok_or_else(|| {
            let hint = crate::base::text::likeness::hint(name, Self::ALL.iter().map(|rule| rule.as_str()));
            crate::ErrorKind::InvalidArgument.because(format!("no rule is named `{name}`{hint}"))
        })
    }
}
