/* Fills the report's figures from its data. */
const report = JSON.parse(document.getElementById("data").textContent);
const gridView = GridView.draw(document.getElementById("grid"), document.getElementById("grid-tools"), report.grid);
if (report.watched) Charts.share(document.getElementById("watched"), report.watched, report.incidents);
for (const target of document.querySelectorAll("[data-statistic]")) {
  Charts.statistic(target, report.statistics[target.dataset.statistic], report.incidents);
}
for (const target of document.querySelectorAll("[data-trace]")) {
  const trace = report.traces[target.dataset.trace];
  Charts.trace(target, trace, report.incidents[trace.incident]);
}
