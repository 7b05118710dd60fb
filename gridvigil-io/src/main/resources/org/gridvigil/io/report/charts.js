/* Time charts, on uPlot. A series is {first, span, high[, low]}: one value, or a range, for each span of steps.
   It may list its `steps` instead. */
const Charts = (() => {
  const ALARM = "#b3261e";
  const CALM = "#1f5fa8";
  const AXIS = { stroke: "#566271", grid: { stroke: "#eceff2", width: 1 }, ticks: { show: false } };

  const steps = (series) => series.steps ?? series.high.map((_, slot) => series.first + slot * series.span);
  const short = (value) => (value == null ? "–" : String(Number(value.toPrecision(6))));
  const tick = (value) => (Math.abs(value) >= 1e6 ? value.toExponential(1) : short(value));

  function shade(incidents) {
    return (plot) => {
      const { ctx, bbox } = plot;
      ctx.save();
      ctx.font = `600 ${11 * devicePixelRatio}px system-ui, sans-serif`;
      ctx.textAlign = "left";
      ctx.textBaseline = "top";
      for (const incident of incidents) {
        const left = Math.max(bbox.left, plot.valToPos(incident.since, "x", true));
        const right = Math.min(bbox.left + bbox.width, plot.valToPos(incident.until, "x", true));
        if (right >= left) {
          ctx.fillStyle = "rgba(179, 38, 30, 0.09)";
          ctx.fillRect(left, bbox.top, Math.max(2, right - left), bbox.height);
          ctx.fillStyle = ALARM;
          if (right - left > 20) ctx.fillText(incident.number, left + 7, bbox.top + 3);
        }
      }
      ctx.restore();
    };
  }

  function draw(target, height, incidents, series, columns, options) {
    const plot = new uPlot({
      width: target.clientWidth,
      height,
      series: [{ label: "step" }, ...series.map((one) => ({ value: (_, value) => short(value), ...one }))],
      axes: [
        { ...AXIS, size: 28, space: 80, incrs: [...Array(13).keys()].flatMap((n) => [1, 2, 5].map((m) => m * 10 ** n)) },
        { ...AXIS, size: 62, values: (_, values) => values.map(tick) },
      ],
      scales: { x: { time: false }, y: options.y ?? {} },
      cursor: options.cursor ?? {},
      legend: { show: !options.compact },
      hooks: { drawClear: [shade(incidents)] },
    }, columns, target);
    const observer = new ResizeObserver(() => plot.setSize({ width: target.clientWidth, height }));
    observer.observe(target);
    plot.hooks.destroy = [() => observer.disconnect()];
    return plot;
  }

  const columns = (series) => [steps(series), series.high, series.high.map(() => (series.threshold < 1e30 ? series.threshold : null))];

  /** An alarm can overshoot a millionfold, so the axis stops at twice the threshold. */
  function statistic(target, series, incidents, compact = false) {
    const reachable = series.threshold < 1e30;
    const least = Math.min(0, ...series.high.filter((value) => value != null));
    return draw(target, compact ? 105 : 150, incidents, [
      { label: series.span > 1 ? `largest in ${series.span} steps` : "statistic", stroke: CALM, width: 1.2 },
      { label: "threshold", stroke: ALARM, dash: [6, 4], points: { show: false } },
    ], columns(series), {
      compact,
      y: reachable ? { range: [Math.max(least, -4 * series.threshold), 2 * series.threshold] } : {},
      cursor: compact ? { show: false } : { sync: { key: "statistics" } },
    });
  }

  /** Of each span of steps, the least share is drawn, so that a short blind spell still shows. */
  function share(target, series, incidents) {
    return draw(target, 150, incidents, [
      { label: series.span > 1 ? `least % in ${series.span} steps` : "% watched", stroke: CALM, width: 1.5 },
      { label: "low", stroke: ALARM, dash: [6, 4], points: { show: false } },
    ], columns({ ...series, high: series.low ?? series.high }), { y: { range: [0, 100] }, cursor: { sync: { key: "statistics" } } });
  }

  /** A range is drawn as a stroke from its least to its greatest value, which is how the full series would look. */
  function trace(target, { readings, recovered }, incident) {
    const ranged = readings.low != null;
    const values = (series) => (ranged ? series.high.flatMap((high, slot) => [series.low[slot], high]) : series.high);
    const at = steps(readings).flatMap((step) => (ranged ? [step, step + readings.span / 2] : [step]));
    return draw(target, 210, [incident], [
      { label: "read", stroke: ALARM, width: 1, points: { show: !ranged, size: 3, fill: ALARM } },
      { label: "recovered", stroke: CALM, width: 2.2, points: { show: false } },
    ], [at, values(readings), values(recovered)], {});
  }

  return { statistic, share, trace, columns };
})();
