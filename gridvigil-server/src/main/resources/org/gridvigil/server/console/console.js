/* Keeps the page in step with the service, and says so when it cannot. */
const Console = (() => {
  const SILENCE_MILLIS = 4000;
  let stream = null;
  let lastHeard = Date.now();
  let lastTried = 0;
  let incidents = [];
  let status = null;
  let running = Promise.resolve();
  let queued = null;

  async function update() {
    [status, incidents] = await Promise.all([ask("status"), ask(`summaries?area=${encodeURIComponent(byId("area").value)}`)]);
    byId("login").hidden = true;
    byId("panels").hidden = false;
    Overview.showStatus(status, incidents);
    Incidents.showList(incidents, status);
    const chosen = await Incidents.showChosen();
    if (status.mode !== "fleet") {
      await Overview.showStatistics(incidents);
      await Overview.showGrid(chosen ? [chosen] : incidents.filter((incident) => incident.open));
    }
  }

  /** One update runs at a time, and any number of calls meanwhile share the next. */
  function refresh() {
    queued ??= running.then(() => {
      queued = null;
      running = update().catch(failed);
      return running;
    });
    return queued;
  }

  function failed(fault) {
    if (fault.status === 401) {
      byId("login").hidden = false;
      byId("panels").hidden = true;
      byId("banner").className = "";
      setText(byId("headline"), "Not signed in: nothing is shown");
      document.title = "Not signed in · GridVigil";
    } else if (!fault.status && !(fault instanceof DOMException) && !/fetch|network|load failed/i.test(fault.message)) {
      reportError(fault);
    }
  }

  function listen() {
    stream?.close();
    lastTried = Date.now();
    stream = new EventSource("api/events");
    const heard = () => {
      lastHeard = Date.now();
      watchConnection();
      refresh();
    };
    stream.onmessage = heard;
    stream.addEventListener("status", heard);
    stream.onerror = refresh;
  }

  function watchConnection() {
    const lost = byId("login").hidden && Date.now() - lastHeard > SILENCE_MILLIS;
    byId("lost").hidden = !lost;
    document.body.classList.toggle("stale", lost);
    if (lost) {
      setText(byId("lost"), `✕ Connection lost at ${new Date(lastHeard).toLocaleTimeString()}. What you see is out of date. Reconnecting…`);
      setText(byId("headline"), "? The present state is unknown");
      byId("banner").className = "";
      document.title = "✕ Connection lost · GridVigil";
      if (Date.now() - lastTried > SILENCE_MILLIS) listen();
    }
  }

  byId("login").onsubmit = async (event) => {
    event.preventDefault();
    try {
      await ask("session", { method: "POST", headers: { Authorization: `Bearer ${byId("token").value.trim()}` } });
      byId("token").value = "";
      setText(byId("login-error"), "");
      lastHeard = Date.now();
      listen();
    } catch (fault) {
      setText(byId("login-error"), fault.status === 401 ? "That is not the token." : `Could not sign in: ${fault.message}`);
    }
  };

  setInterval(watchConnection, 1000);
  listen();
  return { refresh };
})();
