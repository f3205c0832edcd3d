//! Names what release 0.1.0 documented, from outside the crate. If this stops compiling, a program would too.

#![cfg(feature = "host")]

#[expect(unused_imports, reason = "that they resolve is the test")]
mod names {
    use vault_core::ops::{
        Action, AddLinks, AddedLink, AddedLinks, AliasResolution, AliasTarget, Append, AppliedFix,
        ApplyFixes, Architect, ArchitectReport, Archive, ArchiveDetails, ArchivedBatch, ArchivedNote,
        CapturedKnowledge, Category, CategoryStatus, Check, CheckReport, ChosenFinding, Context, ContextFile,
        ContextNote, ContextPacket, ContextPacketReport, ContextPressure, ContextReport,
        ContradictionCandidate, ContradictionSide, Contradictions, ContradictionsConfirm,
        ContradictionsReport, DimensionDrift, EditDetails, ExpiredLine, FixDetails, FormatWikilink,
        FormattedWikilink, FrictionGroup, GradeTrend, GraphBackward, GraphBetweenness,
        GraphBetweennessReport, GraphBridge, GraphBridges, GraphBridgesReport, GraphClusters,
        GraphClustersReport, GraphCommunity, GraphComponent, GraphDangling, GraphData, GraphEdge,
        GraphExport, GraphFormat, GraphForward, GraphGaps, GraphGapsReport, GraphHealth, GraphHealthReport,
        GraphHubs, GraphHubsReport, GraphMapSize, GraphMapVerdict, GraphNode, GraphNote, GraphPath,
        GraphPathNote, GraphPathReport, GraphPiece, GraphRankedNote, GraphRanking, GraphRender,
        GraphSiblingPair, GraphSiblings, GraphSiblingsReport, GraphText, GraphTree, GraphTreeNote,
        GraphTriangle, GraphTriangles, GraphTrianglesReport, GraphVerdict, HeadingInfo, Health, HealthHtml,
        HealthMode, HealthPage, HealthReport, HealthSave, HealthSummary, History, HistoryEntry,
        HistoryReport, InferredSchema, Ingest, Ingested, Init, InitDetails, InstalledSkill, KnowledgeAbsorb,
        KnowledgeAdd, KnowledgeAudit, KnowledgeAuditReport, KnowledgeAuditSave, KnowledgeCandidate,
        KnowledgeCapture, KnowledgeConfidence, KnowledgeConflict, KnowledgeEntry, KnowledgeEvolution,
        KnowledgeEvolve, KnowledgeHealth, KnowledgeHealthMode, KnowledgeHealthRecord, KnowledgeHealthReport,
        KnowledgeInit, KnowledgeInitDetails, KnowledgeKind, KnowledgeMetric, KnowledgePromote,
        KnowledgePromotion, KnowledgeRetire, KnowledgeRisk, KnowledgeTheme, KnowledgeUse, KnowledgeVerify,
        LinkInfo, Links, LinksReport, MemoryConsolidate, MemoryConsolidateDetails, MemoryLog, MemoryMatch,
        MemoryObsolete, MemoryPromote, MemoryPromoteAction, MemoryPromoteDetails, MemoryPromotion,
        MemoryRemember, MemoryRememberDetails, MemoryReview, Mention, Mentions, MentionsReport, Move,
        MoveDetails, NewNote, NewNoteDetails, Next, NextPriority, NextRecord, NextReport, NextSignal,
        NoteContent, NoteFilter, NoteInfo, OpenStep, PacketItem, PacketLink, PacketMode, Query, QueryCount,
        QueryReport, QueryRow, QueueAdd, QueueAdvance, QueueArchive, QueueBatch, QueueDone, QueueList,
        QueueMigrate, QueueReport, QueueSeed, QueueTask, QueuedTasks, RankingMethod, ReadNote,
        RecalledSession, Recommendation, RenameHeading, RenameProperty, RenameTag, ResolveAlias, RuleInfo,
        Rules, RulesReport, SavedGrade, SavedHealth, SchemaInfer, Search, SearchHit, SearchReport,
        SeedDetails, SeededSource, SessionClose, SessionClosed, SessionCost, SessionCostReport,
        SessionDetails, SessionExtract, SessionLog, SessionRecall, SessionRecallReport, SessionStart,
        SetAction, SetProperty, Show, Signal, Similar, SimilarNote, SimilarReport, SkillChanges, SkippedNote,
        StaleKnowledge, Stats, StatsReport, Suggest, SuggestPreset, SuggestReport, Suggestion, Summary,
        TarsClaim, TarsFinish, TarsGap, TarsInbox, TarsInboxItem, TarsInboxKind, TarsInboxMove,
        TarsInboxMoves, TarsInboxReport, TarsInput, TarsNoteGroup, TarsOutput, TarsRedundancy,
        TarsRedundancyReport, TarsRollUp, TarsScript, TarsTask, TarsTools, TarsTriage, TarsTriageReport,
        Undo, Undone, UnsetProperty, Upgrade, UpgradeReport, VerifiedNote, Verify, VerifyCheck, VerifyReport,
        VerifyTally, WikilinkCandidate, WorkItem, WorkLog, WorkLogEntry, WorkLogEntryKind, WorkQueue,
        WorkQueueReport, WorktreeCommit, WorktreeComplete, WorktreeCompleted, WorktreeCreated, WorktreeFile,
        WorktreeInfo, WorktreeList, WorktreeNew, WorktreeReport, ZtlctlBatch, ZtlctlBatchDetails,
        ZtlctlCreate, ZtlctlCreated, ZtlctlFailure, ZtlctlItem, ZtlctlLink,
    };
    use vault_core::{
        Act, Baseline, Change, Diagnostic, Embedder, Error, ErrorKind, Fix, LinkStatus, NoDetails, Note,
        Operation, Options, Outcome, Plan, Planned, Result, Severity, Step, TextEdit, TextRange, Vault,
    };
}

use vault_core::{
    Baseline, Change, Error, ErrorKind, Note, Operation, Options, Plan, Result, Severity, Step, Vault, ops,
};

#[test]
fn a_program_for_the_release_still_runs() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.md"), "[[b]] [[gone]]").unwrap();
    std::fs::write(folder.path().join("b.md"), "").unwrap();
    assert_eq!(Vault::find_root(folder.path()), None);
    assert_eq!(
        Vault::open_with(folder.path(), &Options::default().layout("plain").now("2031-06-15"))?.layout(),
        "plain"
    );
    let mut vault = Vault::open(folder.path())?;

    let mut report = vault.check();
    Baseline::from_json(Baseline::of(&report).to_json())?.subtract_from(&mut report);
    assert_eq!(report.summary.errors, 0);

    let mut rename = ops::Move::default();
    (rename.from, rename.to) = ("b.md".into(), "c.md".into());
    let planned = rename.plan(&vault)?;
    let edit = planned.plan.steps.iter().find(|step| matches!(step, Step::Edit { .. })).unwrap();
    assert_eq!(edit.apply_to(b"[[b]] [[gone]]".to_vec())?, b"[[c]] [[gone]]");
    assert_eq!(planned.preview(&vault)?.changed, vault.commit(&rename)?.changed);
    vault.undo(&ops::Undo::default())?;
    assert_eq!(vault.note("b")?.backlinks().map(Note::path).collect::<Vec<_>>(), ["a.md"]);

    let mut memory = Vault::from_files([("a.md", "")], &Options::default())?;
    memory.set_file("b.md", "[[a]]", None)?;
    assert_eq!((memory.notes().count(), ops::Links::default().run(&memory)?.links.len()), (2, 1));

    // The other methods.
    let _ =
        (ops::CategoryStatus::name, ops::HealthMode::name, ops::NextPriority::name, ops::SkillChanges::name);
    let _ = (ops::QueryReport::to_csv, ops::QueryReport::to_rows, Error::code, Error::kind, ErrorKind::code);
    let _ = (
        Note::aliases,
        Note::body,
        Note::description,
        Note::name,
        Note::properties,
        Note::tags,
        Note::text,
        Note::title,
    );
    let _ = (
        Plan::changed,
        Plan::diff,
        Plan::is_empty,
        Severity::name,
        Vault::apply,
        Vault::health,
        Vault::history,
    );
    let _ = (Vault::refresh, Vault::remove_file, Vault::rename_file, Vault::root, Vault::set_now);
    Ok(())
}
