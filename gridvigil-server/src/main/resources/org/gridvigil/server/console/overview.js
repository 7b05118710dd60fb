/* The status, the sources, the grid and the tests. */
const Overview = (() => {
  const LEVELS = { down: "alarm", degraded: "doubt", connecting: "idle", ended: "idle", up: "calm" };
  const COUNTS = { invalid: "invalid", late: "late", repeated: "repeated", wild: "with a wild time", undecoded: "not decoded", garbage: "bytes of garbage", reconnects: "reconnects" };
  const charts = new Map();
  const spans = [];
  const map = { view: null, whole: false, around: null, marks: "" };

  function overallState(status, incidents) {
    const failing = status.sources.filter((source) => ["down", "degraded"].includes(source.state)).length;
    const first = incidents.find((incident) => incident.open && incident.kind === "attack") ?? incidents.find((incident) => incident.open);
    const unacknowledged = status.unacknowledged > 0 ? ` (${formatNumber(status.unacknowledged)} not acknowledged)` : "";
    if (status.open > 0) return ["alarm", `${count(status.open, "open incident")}${first ? `: ${first.headline}` : ""}`];
    if (status.state === "waiting") return ["doubt", "Waiting for readings: nothing is watched yet"];
    if (status.state === "ended") return [status.watchedShareLow ? "doubt" : "idle", `The recording has ended, with no open incident${unacknowledged}`];
    if (failing > 0) return ["doubt", `No open incident, but trouble with ${count(failing, "source")}`];
    if (status.watchedShareLow) return ["doubt", `No open incident, but only ${percent(status.watchedShare)} of the meters are watched${status.areas ? " in an area" : ""}`];
    if (status.profileCheckFailed) return ["doubt", `No open incident${unacknowledged}, but a profile failed its check`];
    return ["calm", `No open incident${unacknowledged}`];
  }

  function showStatus(status, incidents) {
    const [level, words] = overallState(status, incidents);
    const fleet = status.mode === "fleet";
    byId("banner").className = level;
    setText(byId("headline"), `${SIGNS[level]} ${words}`);
    document.title = `${SIGNS[level]} ${words} · GridVigil`;
    setText(byId("facts"), fleet ? `A fleet: ${count(status.incidents, "incident")} in ${count(status.areas.filter((area) => area.incidents > 0).length, "area")}`
      : `${status.grid}: ${formatNumber(status.buses)} ${status.buses === 1 ? "bus" : "buses"}, ${count(status.meters, "meter")}; ${status.detector} on ${status.model}\n`
        + `Step ${formatNumber(status.steps)}${status.time ? ` at ${status.time}` : ""}${status.state === "ended" ? " (the last)" : ""}`
        + (status.watchedShare == null ? "" : `\nMeters watched: ${percent(status.watchedShare)} now, ${percent(status.meanWatchedShare)} on average`));
    showBlindSpots(status);
    byId("simulated").hidden = !status.simulated;
    byId("monitor").hidden = fleet;
    byId("fleet").hidden = !fleet;
    setChildren(byId("areas").tBodies[0], (status.areas ?? []).toSorted((one, other) => other.open - one.open).map((area) =>
      row(area.area, area.open > 0 ? state("alarm", formatNumber(area.open)) : state("calm", "none"), formatNumber(area.unacknowledged), formatNumber(area.incidents),
        area.watchedShare == null ? "not known" : area.watchedShareLow ? state("doubt", percent(area.watchedShare)) : percent(area.watchedShare))));
    showSources(status);
  }

  /** These stay under the banner, because an open incident takes its headline. */
  function showBlindSpots(status) {
    const inAreas = (field) => {
      const names = (status.areas ?? []).filter((area) => area[field]).map((area) => area.area);
      return names.length === 0 ? "" : ` in ${names.slice(0, 8).join(", ")}${names.length > 8 ? ` and ${names.length - 8} more` : ""}`;
    };
    byId("blind").hidden = !status.watchedShareLow;
    if (status.watchedShareLow) {
      setText(byId("blind"), `${SIGNS.doubt} ${status.areas ? "As few as" : "Only"} ${percent(status.watchedShare)} of the meters are watched${inAreas("watchedShareLow")}. An attack on the others would not be seen.`);
    }
    byId("failed-check").hidden = !status.profileCheckFailed;
    setText(byId("failed-check"), `${SIGNS.doubt} The profile${inAreas("profileCheckFailed")} failed its check on its own history. It may miss small attacks, and raise false alarms. Calibrate again.`);
  }

  function showSources({ sources, alerts, warnings }) {
    const order = Object.keys(LEVELS);
    setChildren(byId("sources").tBodies[0], [
      ...alerts.filter((alert) => alert.trouble).map((alert) =>
        row(state("doubt", "failing"), [`Alerts to ${alert.name}`, small(alert.trouble)], `${count(alert.backlog, alert.sends === "notices" ? "notice" : "event")} waiting`)),
      ...sources.toSorted((one, other) => order.indexOf(one.state) - order.indexOf(other.state)).map((source) => row(
        state(LEVELS[source.state], source.state),
        [source.name, small([source.stations.slice(0, 8).join(", "), source.detail.slice(0, 200)].filter(Boolean).join(": "))],
        [source.frames == null ? "" : count(source.frames, "frame"),
          small(Object.entries(COUNTS).filter(([key]) => source[key] > 0).map(([key, words]) => `${formatNumber(source[key])} ${words}`).join(", "))])),
    ]);
    byId("warnings").hidden = warnings.length === 0;
    setText(byId("warnings").firstChild, `The latest warnings (${warnings.length})`);
    setChildren(byId("warnings").lastChild, warnings.map((warning) => element("li", {}, warning)));
  }

  async function showStatistics(incidents) {
    const { steps, tests } = await fetchJson("statistics");
    spans.splice(0, spans.length, ...incidents.map((one) => ({ number: one.incident, since: one.since, until: one.open ? steps.at(-1) : one.step })));
    for (const { test, threshold, values } of tests) {
      const series = { steps, high: values, threshold };
      if (!charts.has(test)) {
        const figure = element("figure", {}, element("figcaption", {}), element("div", {}));
        byId("statistics").append(figure);
        charts.set(test, { caption: figure.firstChild, plot: Charts.statistic(figure.lastChild, series, spans, true) });
      }
      const round = (value) => (value == null || value > 1e30 ? "–" : Number(value.toPrecision(3)));
      charts.get(test).plot.setData(Charts.columns(series));
      setChildren(charts.get(test).caption, [element("b", {}, test), ` ${round(values.at(-1))}; fires at ${round(threshold)}`]);
    }
  }

  /** Marks the chosen incident, or else all that are open. A grid too large to draw whole is fetched around the first. */
  async function showGrid(incidents) {
    const around = incidents[0]?.id ?? map.around ?? 0;
    if (!map.view || (!map.whole && around !== map.around)) {
      const grid = await fetchJson(`grid?around=${around}`);
      map.view?.destroy();
      Object.assign(map, { view: GridView.draw(byId("grid"), byId("grid-tools"), grid), whole: grid.whole, around, marks: "" });
    }
    const marks = new Map();
    for (const incident of incidents) {
      for (const id of [...incident.marks.buses.map((bus) => `b${bus}`), ...incident.marks.branches.map((branch) => `l${branch}`)]) {
        marks.set(id, [...(marks.get(id) ?? []), incident.incident]);
      }
    }
    if (JSON.stringify([...marks]) !== map.marks) {
      map.marks = JSON.stringify([...marks]);
      GridView.mark(map.view, marks);
    }
    setText(byId("grid-note"), (marks.size > 0 ? `Thick branches and diamonds are the places of incident ${incidents.map((one) => one.incident).join(", ")}.` : "Nothing is marked.")
      + (map.whole ? "" : ` Only ${formatNumber(map.view.nodes().length)} buses are drawn, around the first of them.`) + " The layout shows connections, not geography.");
  }

  return { showStatus, showStatistics, showGrid, map };
})();
