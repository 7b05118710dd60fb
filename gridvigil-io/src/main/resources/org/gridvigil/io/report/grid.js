/* The grid as a graph, on Cytoscape. Buses and branches that have `incidents` are marked by shape, label and colour. */
const GridView = (() => {
  const ALARM = "#b3261e";
  const numbers = (incidents) => "#" + incidents.slice(0, 4).join(", #") + (incidents.length > 4 ? "…" : "");

  function elements({ buses, branches }) {
    const beside = new Set(branches.filter((branch) => branch.incidents).flatMap((branch) => [branch.from, branch.to]));
    return [
      ...buses.map((bus, index) => ({
        data: { id: `b${index}`, label: bus.incidents ? `${bus.id} (${numbers(bus.incidents)})` : bus.id },
        position: { x: bus.x * 1.2, y: bus.y },
        classes: bus.incidents ? "marked" : beside.has(index) ? "beside" : "",
      })),
      ...branches.map((branch) => ({
        data: { source: `b${branch.from}`, target: `b${branch.to}`, label: branch.incidents ? numbers(branch.incidents) : "" },
        classes: `${branch.incidents ? "marked" : ""} ${branch.live ? "" : "open"}`,
      })),
    ];
  }

  /** Sizes are in screen pixels at the zoom that fits the whole grid. */
  function style(pixel, crowded) {
    const plate = { "text-background-color": "#fff", "text-background-opacity": 0.9, "text-background-padding": pixel };
    const loud = { ...plate, color: ALARM, "font-size": 12 * pixel, "font-weight": "bold", "z-index": 9 };
    return [
      { selector: "node", style: { width: 6 * pixel, height: 6 * pixel, "background-color": "#566271", label: "data(label)", color: "#566271", "font-size": (crowded ? 5 : 9) * pixel, "min-zoomed-font-size": 7 } },
      { selector: "edge", style: { width: pixel, "line-color": "#aab3bd", "curve-style": "bezier", "control-point-step-size": 6 * pixel } },
      { selector: "edge.open", style: { "line-style": "dashed" } },
      { selector: "edge.marked", style: { ...loud, width: 5 * pixel, "line-color": ALARM, label: "data(label)", "font-size": 10 * pixel, "text-rotation": "autorotate", "text-margin-y": 10 * pixel } },
      { selector: "node.beside", style: { ...loud, color: "#1c2530", "background-color": "#1c2530", width: 8 * pixel, height: 8 * pixel } },
      { selector: "node.marked", style: { ...loud, shape: "diamond", width: 17 * pixel, height: 17 * pixel, "background-color": ALARM } },
    ];
  }

  function draw(target, tools, grid) {
    // The wheel is left to scroll the page.
    const view = cytoscape({ container: target, elements: elements(grid), layout: { name: "preset", padding: 30 }, userZoomingEnabled: false, maxZoom: 4, autoungrabify: true });
    view.style(style(1 / view.zoom(), grid.buses.length > 150));
    const fit = () => view.fit(undefined, 20);
    const zoom = (factor) => () => view.zoom({ level: view.zoom() * factor, renderedPosition: { x: view.width() / 2, y: view.height() / 2 } });
    fit();
    for (const [label, action] of [["Zoom in", zoom(1.6)], ["Zoom out", zoom(1 / 1.6)], ["Fit", fit]]) {
      tools.append(Object.assign(document.createElement("button"), { textContent: label, onclick: action }));
    }
    tools.append(" Drag to move.");
    return view;
  }

  return { draw };
})();
