/* Builds elements and asks the service. Text only ever becomes text nodes, since names come off the wire. */
const byId = (id) => document.getElementById(id);
const whole = (number) => number.toLocaleString("en");
const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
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

/** Replaces an element's children if they would look different, and keeps the keyboard's place among them. */
function fill(target, children) {
  const next = element("div", {}, ...children);
  if (next.innerHTML !== target.innerHTML) {
    const focused = target.contains(document.activeElement) ? document.activeElement.id : "";
    target.replaceChildren(...next.childNodes);
    if (focused) byId(focused)?.focus({ preventScroll: true });
  }
}

async function ask(path, options = {}) {
  const response = await fetch(`api/${path}`, { signal: AbortSignal.timeout(30000), ...options });
  const answer = response.status === 204 ? null : await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}
