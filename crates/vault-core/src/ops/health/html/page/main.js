// Fills the page from its data.

/** @param {Report} report */
function showHeader(report) {
  const name = [report.vault ?? "Vault", report.folder].filter(Boolean).join(" / ");
  document.title = `${name}: vault health`;
  byId("name", HTMLElement).textContent = name;
  const facts = [count(report.notes, "note"), `${report.layout} layout`, `${report.mode} mode`, report.date];
  byId("facts", HTMLElement).textContent = facts.join(" · ");
  const findings = report.categories.flatMap((category) => category.findings);
  for (const severity of SEVERITIES) {
    const total = findings.filter((found) => found.severity === severity).length;
    const noun = severity === "info" || total === 1 ? severity : `${severity}s`;
    const figure = element("b", "", total.toLocaleString("en"));
    byId("totals", HTMLElement).append(element("span", total > 0 ? severity : "skipped", figure, noun));
  }
}

/** @param {Report} report */
function showAdvice(report) {
  const actions = report.actions.map(({ path, reason, command, agent_command }) => {
    const commands = [command, agent_command].map((line) => line && element("code", "", line));
    return element("li", "panel", noteLink(report.vault, path), prose(reason), ...commands);
  });
  const signals = report.signals
    .filter((signal) => signal.triggered)
    .map((signal) => {
      const advice = prose(signal.advice, "muted");
      advice.prepend(element("span", "badge warn", `${signal.id}: ${signal.count.toLocaleString("en")}`));
      return element("li", "", advice);
    });
  byId("actions", HTMLElement).append(...actions);
  byId("signals", HTMLElement).append(...signals);
  byId("advice", HTMLElement).hidden = actions.length + signals.length === 0;
}

/** @type {Report} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);
for (const show of [showHeader, showAdvice, showFindings, showGraph]) show(data);
