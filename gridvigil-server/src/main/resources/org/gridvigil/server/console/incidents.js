/* The list of incidents, and the details of the one that the operator has chosen. */
const Incidents = (() => {
  const MAX_METERS = 50;
  let chosen = null;
  let drawnVersion = "";
  let plots = [];

  const stepAndTime = (step, time) => `step ${formatNumber(step)}${time ? ` (${time})` : ""}`;
  const name = (incident) => (incident.area ? `${incident.area} #${incident.incident}` : `#${incident.incident}`);

  function showList(incidents, status) {
    const areas = status.areas?.map((area) => area.area) ?? [];
    byId("area-choice").hidden = areas.length === 0;
    const area = byId("area").value;
    setChildren(byId("area"), ["", ...areas].map((one) => element("option", { value: one }, one || "All")));
    byId("area").value = area;
    setText(byId("list-note"), incidents.length === 0 ? "None so far."
      : !area && incidents.length < status.incidents ? `The open and the newest of ${formatNumber(status.incidents)}. /api/incidents has them all.` : "");
    setChildren(byId("incidents").tBodies[0], incidents.map((incident) => Object.assign(row(
      element("button", { id: `open-${incident.id}`, ariaLabel: `Open incident ${name(incident)}`, onclick: () => choose(incident.id) }, name(incident)),
      element("span", { className: "when" }, incident.open ? state("alarm", "open") : state("calm", "cleared"), small(incident.acknowledgement ? "acknowledged" : "not acknowledged")),
      [incident.headline, small(incident.where)],
      element("span", { className: "when" }, `step ${formatNumber(incident.alarmStep)}`, small(incident.alarmTime)),
    ), { ariaCurrent: String(incident.id === chosen) })));
  }

  async function choose(id) {
    const before = chosen;
    chosen = id;
    byId("note").value = "";
    byId("acknowledged").textContent = "";
    await Console.refresh();
    byId(id === null ? `open-${before}` : "incident")?.focus();
  }

  function describe(incident) {
    const fact = (term, words) => [element("dt", {}, term), element("dd", {}, words)];
    const meters = incident.meters.slice(0, MAX_METERS).map((meter, index) => row(element("span", { className: "ids" }, meter.id), meter.meter ?? "", incident.effects[index]));
    const heads = element("tr", {}, ...["Meter", "Measures", "Finding"].map((head) => element("th", {}, head)));
    const more = incident.meters.length - meters.length;
    return [
      element("dl", {}, ...fact("Since", stepAndTime(incident.since, incident.sinceTime)),
        ...fact("Alarm", `${stepAndTime(incident.alarmStep, incident.alarmTime)}, from ${incident.tests.join(", ")}`),
        ...fact("State", incident.open ? "still open" : `cleared at ${stepAndTime(incident.step, incident.time)}`)),
      meters.length > 0 ? element("table", {}, element("thead", {}, heads), element("tbody", {}, ...meters)) : "",
      more > 0 ? element("p", { className: "hint" }, `/api/incidents/${incident.id} lists ${formatNumber(more)} more.`) : "",
      ...incident.remarks.map((remark) => element("p", { className: "remark" }, remark)),
    ];
  }

  /** Shows the chosen incident, and returns it. */
  async function showChosen() {
    const incident = chosen === null ? null : await fetchJson(`incidents/${chosen}`);
    byId("incident").hidden = incident === null;
    if (incident !== null) {
      const { id, acknowledgement, evidenceSteps } = incident;
      const link = (file, words) => element("a", { id: file, href: `api/incidents/${id}/${file}`, download: "" }, words);
      setText(byId("incident-title"), `${name(incident)}: ${incident.headline}`);
      setChildren(byId("incident-body"), describe(incident));
      byId("acknowledge").hidden = Boolean(acknowledgement);
      if (acknowledgement) setText(byId("acknowledged"), `✓ Acknowledged at ${acknowledgement.time.replace(/\.\d+/, "")}. ${acknowledgement.note}`);
      setChildren(byId("downloads"), evidenceSteps > 0 ? [link("evidence.csv", "Readings (CSV)"), link("report.html", "Report (HTML)")]
        : [incident.area ? "A fleet's readings stay in Kafka." : "The readings are beyond the retention."]);
      await showTraces(incident);
    }
    return incident;
  }

  async function showTraces(incident) {
    const version = JSON.stringify([incident.id, incident.step, incident.evidenceSteps]);
    if (version === drawnVersion) return;
    const { steps, meters } = incident.evidenceSteps > 0 ? await fetchJson(`incidents/${incident.id}/traces`) : { meters: [] };
    const figures = meters.map((meter) => element("figure", {},
      element("figcaption", {}, element("b", {}, meter.id), ` in ${meter.unit}: read (thin, dotted) against recovered (thick), kept up to step ${formatNumber(steps.at(-1))}`), element("div", {})));
    const span = { number: incident.incident, since: incident.since, until: incident.open ? steps?.at(-1) : incident.step };
    const old = [...byId("traces").children];
    byId("traces").append(...figures);
    const fresh = meters.map((meter, index) =>
      Charts.trace(figures[index].lastChild, { readings: { steps, high: meter.read }, recovered: { high: meter.recovered } }, span));
    plots.forEach((plot) => plot.destroy());
    old.forEach((figure) => figure.remove());
    plots = fresh;
    drawnVersion = version;
  }

  byId("acknowledge").onsubmit = async (event) => {
    event.preventDefault();
    try {
      await fetchJson(`incidents/${chosen}/acknowledgement`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ note: byId("note").value }) });
      await Console.refresh();
      byId("acknowledged").focus();
    } catch (error) {
      setText(byId("acknowledged"), `Your note was not saved: ${error.message}`);
    }
  };
  byId("area").onchange = () => Console.refresh();
  byId("close").onclick = () => choose(null);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && chosen !== null) choose(null);
  });

  return { showList, showChosen };
})();
