/* Builds elements and calls the API. Text is never parsed as HTML, because names come from devices on the network. */
const byId = (id) => document.getElementById(id);
const formatNumber = (number) => number.toLocaleString("en");
const count = (number, noun) => `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
/** It rounds down, so that 100% means every meter. */
const percent = (share) => `${Math.floor(100 * share + 1e-6)}%`;

function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

const row = (...cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, ...[cell].flat())));
const small = (text) => element("small", {}, text);

/** A state has a sign and a word as well as a colour. */
const SIGNS = { alarm: "▲", doubt: "◆", calm: "✓", idle: "–" };
const state = (level, word) => element("span", { className: `state ${level}` }, `${SIGNS[level]} ${word}`);

/** An unchanged text is left alone, so that a screen reader does not repeat it. */
function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** Replaces an element's children if they would look different, and keeps the keyboard focus. */
function setChildren(target, children) {
  const next = element("div", {}, ...children);
  if (next.innerHTML !== target.innerHTML) {
    const focused = target.contains(document.activeElement) ? document.activeElement.id : "";
    target.replaceChildren(...next.childNodes);
    if (focused) byId(focused)?.focus({ preventScroll: true });
  }
}

async function fetchJson(path, options = {}) {
  const response = await fetch(`api/${path}`, { signal: AbortSignal.timeout(30000), ...options });
  const answer = response.status === 204 ? null : await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}
