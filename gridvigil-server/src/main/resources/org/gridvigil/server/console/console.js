/* Updates the page whenever the service sends an event, and shows a warning when the connection is lost. */
const Console = (() => {
  const CONNECTION_TIMEOUT_MILLIS = 4000;
  let stream = null;
  let lastMessageAt = Date.now();
  let lastConnectAt = 0;
  let incidents = [];
  let status = null;
  let running = Promise.resolve();
  let queued = null;

  async function update() {
    [status, incidents] = await Promise.all([fetchJson("status"), fetchJson(`summaries?area=${encodeURIComponent(byId("area").value)}`)]);
    byId("login").hidden = true;
    byId("panels").hidden = false;
    Overview.showStatus(status, incidents);
    Incidents.showList(incidents, status);
    await Notices.show(status);
    const chosen = await Incidents.showChosen();
    if (status.mode !== "fleet") {
      await Overview.showStatistics(incidents);
      await Overview.showGrid(chosen ? [chosen] : incidents.filter((incident) => incident.open));
    }
  }

  /** Updates the page. Only one update runs at a time, and all calls made during it are served by one further update. */
  function refresh() {
    queued ??= running.then(() => {
      queued = null;
      running = update().catch(showError);
      return running;
    });
    return queued;
  }

  function showError(error) {
    if (error.status === 401) {
      byId("login").hidden = false;
      byId("panels").hidden = true;
      byId("banner").className = "";
      byId("blind").hidden = byId("failed-check").hidden = true;
      setText(byId("headline"), "Not signed in: nothing is shown");
      document.title = "Not signed in · GridVigil";
    } else if (!error.status && !(error instanceof DOMException) && !/fetch|network|load failed/i.test(error.message)) {
      reportError(error);
    }
  }

  function connect() {
    stream?.close();
    lastConnectAt = Date.now();
    stream = new EventSource("api/events");
    const onMessage = () => {
      lastMessageAt = Date.now();
      checkConnection();
      refresh();
    };
    stream.onmessage = onMessage;
    stream.addEventListener("status", onMessage);
    stream.onerror = refresh;
  }

  function checkConnection() {
    const lost = byId("login").hidden && Date.now() - lastMessageAt > CONNECTION_TIMEOUT_MILLIS;
    byId("lost").hidden = !lost;
    document.body.classList.toggle("stale", lost);
    if (lost) {
      setText(byId("lost"), `✕ Connection lost at ${new Date(lastMessageAt).toLocaleTimeString()}. What you see is out of date. Reconnecting…`);
      setText(byId("headline"), "? The present state is unknown");
      byId("banner").className = "";
      document.title = "✕ Connection lost · GridVigil";
      if (Date.now() - lastConnectAt > CONNECTION_TIMEOUT_MILLIS) connect();
    }
  }

  byId("login").onsubmit = async (event) => {
    event.preventDefault();
    try {
      await fetchJson("session", { method: "POST", headers: { Authorization: `Bearer ${byId("token").value.trim()}` } });
      byId("token").value = "";
      setText(byId("login-error"), "");
      lastMessageAt = Date.now();
      connect();
    } catch (error) {
      setText(byId("login-error"), error.status === 401 ? "That is not the token." : `Could not sign in: ${error.message}`);
    }
  };

  setInterval(checkConnection, 1000);
  connect();
  return { refresh };
})();
