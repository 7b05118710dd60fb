/* The latest notices. They are routine, so they never change the banner. */
const Notices = (() => {
  const MAX_SHOWN = 100;
  let shownVersion = "";

  /** Fetches them only when there is a new one, or the operator has chosen another area. */
  async function show(status) {
    const area = byId("area").value;
    const version = JSON.stringify([status.notices, area]);
    if (version === shownVersion) return;
    const notices = await fetchJson(`notices?last=${MAX_SHOWN}&area=${encodeURIComponent(area)}`);
    shownVersion = version;
    byId("notices").hidden = notices.length === 0;
    setText(byId("notices-note"), notices.length === 0 ? "None."
      : `Routine things that are not incidents, newest first.${notices.length === MAX_SHOWN ? " /api/notices has the earlier ones." : ""}`);
    setChildren(byId("notices").querySelector("tbody"), notices.toReversed().map((notice) => row(
      [notice.area ? `${notice.area}: ${notice.headline}` : notice.headline, small(notice.note ?? "")],
      element("span", { className: "when" }, `step ${formatNumber(notice.step)}`, small(notice.time ?? "")))));
  }

  return { show };
})();
