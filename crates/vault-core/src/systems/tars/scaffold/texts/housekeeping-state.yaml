last_maintenance:
  date: null
  result: null
  issues_found: null
  issues_fixed: null
last_health_check:
  date: null
  schema_errors: null
  broken_links: null
  alias_issues: null
  stale_content: null
last_sync:
  date: null
  calendar_gaps: null
  task_drift: null
  memory_stale: null
inbox:
  last_processed: null
  pending_count: null
archive:
  last_sweep: null
  items_archived: null
last_run:
  archive_check: null
  persona_drift_check: null
  pattern_scan: null
last_weekly_run: null
plugin_version: "3.7.3"
# Once a job is registered, its schedule is a cron line, such as "0 8 * * 1-5".
cron_jobs:
  daily_briefing:
    id: null
    scheduler_type: null
    schedule: null
    cron_create_registered_at: null
    status: not_registered
    confirm_before_run: false
    auto_timeout_hours: 4
    auto_timeout_action: run
  weekly_briefing:
    id: null
    scheduler_type: null
    schedule: null
    cron_create_registered_at: null
    status: not_registered
    confirm_before_run: false
    auto_timeout_hours: 4
    auto_timeout_action: run
  weekly_maintenance:
    id: null
    scheduler_type: null
    schedule: null
    cron_create_registered_at: null
    status: not_registered
    confirm_before_run: false
    auto_timeout_hours: 4
    auto_timeout_action: run
  lint:
    id: null
    scheduler_type: null
    schedule: null
    cron_create_registered_at: null
    status: not_registered
    confirm_before_run: false
    auto_timeout_hours: 2
    auto_timeout_action: run
