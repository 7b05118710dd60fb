/* The grid as a graph, on Cytoscape. Buses and branches with incidents are marked by shape, label and colour. */
const GridView = (() => {
  const ALARM = "#b3261e";
  const CROWDED = 150;
  const LARGE = 500;
  const numbers = (incidents) => "#" + incidents.slice(0, 4).join(", #") + (incidents.length > 4 ? "…" : "");

  const elements = ({ buses, branches }) => [
    ...buses.map((bus) => ({ data: { id: `b${bus.index}`, name: bus.id, label: bus.id }, position: { x: bus.x * 1.2, y: bus.y } })),
    ...branches.map((branch) => ({
      data: { id: `l${branch.index}`, source: `b${buses[branch.from].index}`, target: `b${buses[branch.to].index}`, label: "" },
      classes: branch.live ? "" : "open",
    })),
  ];

  /** Sizes are in screen pixels. */
  function style(pixel, crowding) {
    const plate = { "text-background-color": "#fff", "text-background-opacity": 0.9, "text-background-padding": pixel };
    const loud = { ...plate, color: ALARM, "font-size": 12 * pixel, "font-weight": "bold", "z-index": 9, label: "data(label)" };
    const dot = (crowding > LARGE ? 3 : 6) * pixel;
    return [
      { selector: "node", style: { width: dot, height: dot, "background-color": "#566271", label: crowding > CROWDED ? "" : "data(label)", color: "#566271", "font-size": 9 * pixel } },
      { selector: "edge", style: { width: pixel, "line-color": "#aab3bd", "curve-style": crowding > LARGE ? "haystack" : "bezier", "control-point-step-size": 6 * pixel } },
      { selector: "edge.open", style: { "line-style": "dashed" } },
      { selector: "edge.marked", style: { ...loud, width: 5 * pixel, "line-color": ALARM, "font-size": 10 * pixel, "text-rotation": "autorotate", "text-margin-y": 10 * pixel } },
      { selector: "node.beside", style: { ...loud, color: "#1c2530", "background-color": "#1c2530", width: 8 * pixel, height: 8 * pixel } },
      // From afar a branch is too short to see, so its ends are drawn as one bold mark.
      ...(crowding > LARGE ? [
        { selector: "edge.marked", style: { label: "" } },
        { selector: "node.beside", style: { shape: "diamond", width: 17 * pixel, height: 17 * pixel, "background-color": ALARM, color: ALARM, label: "data(afar)" } },
      ] : []),
      { selector: "node.marked", style: { ...loud, shape: "diamond", width: 17 * pixel, height: 17 * pixel, "background-color": ALARM } },
    ];
  }

  /** `marks` has the incidents' numbers by element: b and a bus's index, or l and a branch's. */
  function mark(view, marks) {
    view.batch(() => {
      view.$(".marked, .beside").removeClass("marked beside").forEach((one) => { one.data("label", one.data("name") ?? ""); });
      for (const [id, incidents] of marks) {
        const one = view.$id(id).addClass("marked");
        one.data("label", one.isNode() ? `${one.data("name")} (${numbers(incidents)})` : numbers(incidents));
        one.connectedNodes().addClass("beside").data("afar", "");
        if (one.isEdge()) one.source().data("afar", `${one.source().data("name")}-${one.target().data("name")} (${numbers(incidents)})`);
      }
    });
  }

  function draw(target, tools, grid) {
    // The wheel is left to scroll the page.
    const view = cytoscape({
      container: target, elements: elements(grid), layout: { name: "preset", padding: 30 }, style: [],
      userZoomingEnabled: false, maxZoom: 4, autoungrabify: true, autounselectify: true, textureOnViewport: grid.buses.length > LARGE,
    });
    const whole = view.zoom();
    const restyle = () => view.style(style(1 / view.zoom(), grid.buses.length * (whole / view.zoom()) ** 2));
    const zoom = (factor) => view.zoom({ level: view.zoom() * factor, renderedPosition: { x: view.width() / 2, y: view.height() / 2 } });
    const near = () => view.$(".marked, .beside").nodes().closedNeighborhood().closedNeighborhood();
    const actions = [["Zoom in", () => zoom(1.6)], ["Zoom out", () => zoom(1 / 1.6)], ["Fit", () => view.fit(undefined, 20)], ["Go to marks", () => view.fit(near(), 50)]];
    tools.replaceChildren(...actions.map(([label, action]) =>
      Object.assign(document.createElement("button"), { textContent: label, onclick: () => { action(); restyle(); } })), " Drag or use the arrow keys to move.");
    target.tabIndex = 0;
    target.onkeydown = (event) => {
      const move = { ArrowLeft: { x: 60 }, ArrowRight: { x: -60 }, ArrowUp: { y: 60 }, ArrowDown: { y: -60 } }[event.key];
      if (move) {
        view.panBy(move);
        event.preventDefault();
      }
    };
    const given = (prefix, list) => list.filter((one) => one.incidents).map((one) => [prefix + one.index, one.incidents]);
    mark(view, [...given("b", grid.buses), ...given("l", grid.branches)]);
    restyle();
    view.fit(undefined, 20);
    return view;
  }

  return { draw, mark };
})();
