// @ts-check
// Adds two things to pages that work without it: a chart's values on hover and by keyboard, and choices that apply without a reload.
"use strict";

/**
 * A part of a drawing, and the rows of the chart's table that it shows. See the type zone in chart/chart.go.
 * @typedef {{box: number[], kind: "x" | "y" | "points" | "cells", x?: number[], y?: number[], first: number}} Zone
 */

/**
 * One place in a zone, by its positions among the zone's x and y.
 * @typedef {{zone: Zone, i: number, j: number}} Spot
 */

const NO_VALUE = "–";

/**
 * @param {string} tag
 * @param {...(string | Node)} children
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * Returns the position of the least of some distances.
 * @param {number[]} distances
 */
function least(distances) {
  return distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
}

/** Shows the values of one chart. */
class Readout {
  /** @param {HTMLElement} chart */
  constructor(chart) {
    this.chart = chart;
    /** @type {string[][] | undefined} */
    this.rows = undefined;
    /** @type {Spot | undefined} */
    this.spot = undefined;
    this.cursor = document.createElementNS("http://www.w3.org/2000/svg", "path");
    this.cursor.classList.add("cursor");
    this.box = element("div");
    this.box.className = "readout";
    this.box.setAttribute("role", "status");
    chart.append(this.box);
    chart.tabIndex = 0;
    chart.setAttribute("role", "group");
    chart.setAttribute("aria-label", document.body.dataset.keys ?? "");
    for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) chart.addEventListener(type, (event) => this.point(event));
    chart.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.show(undefined));
    chart.addEventListener("blur", () => this.show(undefined));
    chart.addEventListener("keydown", (event) => this.press(event));
  }

  /** Returns the drawing that the style sheet shows at this width, and its zones. */
  drawing() {
    const all = /** @type {NodeListOf<SVGSVGElement>} */ (this.chart.querySelectorAll(":scope > svg"));
    const svg = [...all].find((one) => one.getClientRects().length > 0) ?? all[0];
    /** @type {Zone[]} */
    const zones = JSON.parse(svg.dataset.zones ?? "null") ?? [];
    return { svg, zones: zones.filter((zone) => zone.x || zone.y), scale: svg.getBoundingClientRect().width / svg.viewBox.baseVal.width };
  }

  /** Returns the texts of the chart's table, the titles first. */
  table() {
    const rows = () => [...(this.chart.closest("figure")?.querySelectorAll("tr") ?? [])];
    this.rows ??= this.chart.dataset.values
      ? /** @type {string[][]} */ (JSON.parse(this.chart.dataset.values))
      : rows().map((row) => [...row.cells].map((cell) => cell.textContent ?? ""));
    return this.rows;
  }

  /** @param {PointerEvent} event */
  point(event) {
    const { svg, zones, scale } = this.drawing();
    const bounds = svg.getBoundingClientRect();
    const x = (event.clientX - bounds.left) / scale;
    const y = (event.clientY - bounds.top) / scale;
    const zone = zones.find(({ box }) => x >= box[0] - 8 && y >= box[1] - 8 && x <= box[2] + 8 && y <= box[3] + 8);
    if (!zone) return this.show(undefined);
    const across = (zone.x ?? [x]).map((at) => Math.abs(at - x));
    const down = (zone.y ?? [y]).map((at) => Math.abs(at - y));
    if (zone.kind === "points") return this.show({ zone, i: least(across.map((a, i) => Math.hypot(a, down[i]))), j: 0 });
    this.show({ zone, i: least(across), j: least(down) });
  }

  /**
   * Left and right move along a zone. Up and down move down its rows, or on to the next zone.
   * @param {KeyboardEvent} event
   */
  press(event) {
    /** @type {Record<string, number[]>} */
    const moves = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1], Home: [-1e6, 0], End: [1e6, 0] };
    const { zones } = this.drawing();
    if (event.key === "Escape") this.show(undefined);
    if (!(event.key in moves) || zones.length === 0 || event.altKey || event.metaKey) return;
    event.preventDefault();
    /** @type {(at: number, places?: unknown[]) => number} */
    const within = (at, places) => Math.max(0, Math.min(at, (places?.length ?? 1) - 1));
    const [right, down] = this.spot || event.key === "Home" ? moves[event.key] : [0, 0];
    let { zone, i, j } = this.spot ?? { zone: zones[0], i: zones[0].kind === "x" ? 1e6 : 0, j: 0 };
    i = within(i, zone.x);
    if (zone.kind === "x") zone = zones[within(zones.findIndex((other) => other.first === zone.first) + down, zones)];
    i += zone.kind === "points" ? right + down : right;
    j += zone.kind === "y" ? right + down : zone.kind === "cells" ? down : 0;
    this.show({ zone, i: within(i, zone.x), j: within(j, zone.y) });
  }

  /** @param {Spot | undefined} spot */
  show(spot) {
    this.spot = spot;
    if (!spot) {
      this.cursor.remove();
      return this.box.replaceChildren();
    }
    const { zone, i, j } = spot;
    const [titles, ...rows] = this.table();
    const row = rows[zone.first + (zone.kind === "x" || zone.kind === "points" ? i : j)] ?? [];
    const lines = row
      .map((text, column) => ({ text, column }))
      .filter(({ text, column }) => (zone.kind === "cells" ? column === i + 1 : column > 0 && text !== "" && text !== NO_VALUE))
      .map(({ text, column }) => element("div", element("span", titles[column]), " ", element("b", text)));
    this.box.replaceChildren(element("strong", row[0] ?? ""), ...lines);

    const [left, top, right, bottom] = zone.box;
    const x = zone.x?.[i] ?? left;
    const y = zone.y?.[zone.kind === "points" ? i : j] ?? top;
    const ring = `M${x - 7} ${y}a7 7 0 1 0 14 0a7 7 0 1 0-14 0`;
    const { svg, scale } = this.drawing();
    this.cursor.setAttribute("d", { x: `M${x} ${top}V${bottom}`, y: `M${left} ${y + 12}H${right}`, points: ring, cells: ring }[zone.kind]);
    svg.append(this.cursor);
    const room = this.chart.clientWidth - this.box.offsetWidth;
    const beside = x * scale + 14 <= room ? x * scale + 14 : x * scale - 14 - this.box.offsetWidth;
    this.box.style.left = `${Math.max(0, Math.min(beside, room))}px`;
    this.box.style.top = `${(zone.kind === "x" ? y : y + 16) * scale}px`;
  }
}

function enhance() {
  for (const chart of document.querySelectorAll(".chart[data-values]")) new Readout(/** @type {HTMLElement} */ (chart));
  for (const address of document.querySelectorAll("[data-address]")) address.textContent = location.href;
}

/**
 * Returns a selector that finds an element's counterpart in the next view of the page.
 * @param {Element | null} focused
 */
function counterpart(focused) {
  if (focused?.id) return `#${CSS.escape(focused.id)}`;
  const tabs = /** @type {HTMLElement | null | undefined} */ (focused?.closest(".tabs"));
  if (tabs) return `.tabs[data-name="${CSS.escape(tabs.dataset.name ?? "")}"] [aria-current]`;
  return focused?.closest("thead") ? "th[aria-sort] a" : "main";
}

/** @type {AbortController | undefined} */
let pending;
let shown = location.search;

/**
 * Replaces the page by another view of it, and keeps the reader's place. If that fails, the browser loads the view.
 * @param {URL} address
 * @param {boolean} isNew
 */
async function visit(address, isNew) {
  pending?.abort();
  const { signal } = (pending = new AbortController());
  document.querySelector("main")?.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(address, { signal });
    if (!response.ok || !response.headers.get("Content-Type")?.startsWith("text/html") || response.headers.has("Content-Disposition")) {
      throw new Error("not a page");
    }
    const next = new DOMParser().parseFromString(await response.text(), "text/html");
    const focus = counterpart(document.activeElement);
    const anchor = focus === "main" ? undefined : document.querySelector(focus)?.getBoundingClientRect().top;
    const open = [...document.querySelectorAll("main details[open]")].map((details) =>
      details.id ? `#${CSS.escape(details.id)}` : `#${CSS.escape(details.closest("figure")?.id ?? "none")} details`);
    if (isNew) history.pushState(null, "", address);
    shown = address.search;
    document.title = next.title;
    document.body.replaceChildren(...next.body.children);
    for (const selector of open) document.querySelector(selector)?.setAttribute("open", "");
    enhance();
    const focused = /** @type {HTMLElement | null} */ (document.querySelector(focus) ?? document.querySelector("main"));
    focused?.focus({ preventScroll: true });
    if (anchor !== undefined && focused?.matches(focus) && !focus.startsWith("th")) scrollBy(0, focused.getBoundingClientRect().top - anchor);
  } catch {
    document.querySelector("main")?.removeAttribute("aria-busy");
    if (!signal.aborted) location.assign(address);
  }
}

/** @param {HTMLFormElement} form */
function apply(form) {
  const address = new URL(form.action);
  for (const [name, value] of new FormData(form)) {
    const control = form.elements.namedItem(name);
    // Without its defaults, the address of the current view stays current.
    const isDefault = control instanceof HTMLElement && control.dataset.default === value;
    if (value !== "" && !isDefault) address.searchParams.append(name, String(value));
  }
  visit(address, true);
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  for (const menu of document.querySelectorAll(".drop[open], .menu[open]")) if (!menu.contains(target)) menu.removeAttribute("open");
  const link = target.closest(":is(.controls, .switches, thead) a");
  if (!(link instanceof HTMLAnchorElement) || event.button !== 0 || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  if (link.origin !== location.origin || link.pathname !== location.pathname || location.protocol === "file:") return;
  event.preventDefault();
  link.focus({ preventScroll: true });
  visit(new URL(link.href), true);
});

// A date that is being typed changes with every digit, so it waits for Enter, or until the reader moves on.
let isTyping = false;
document.addEventListener("keydown", (event) => {
  isTyping = event.target instanceof HTMLInputElement && event.target.type === "date" && event.key !== "Enter";
  if (event.key === "Escape") for (const menu of document.querySelectorAll(".drop[open], .menu[open]")) menu.removeAttribute("open");
});
document.addEventListener("pointerdown", () => (isTyping = false));

for (const type of ["change", "focusout", "submit"]) {
  document.addEventListener(type, (event) => {
    const target = /** @type {Element} */ (event.target);
    const form = target.closest("form.controls[method=get]");
    const isEdited = target instanceof HTMLInputElement && target.type === "date" && target.value !== target.defaultValue;
    if (!(form instanceof HTMLFormElement) || (type === "focusout" && !isEdited) || (type === "change" && isTyping)) return;
    event.preventDefault();
    if (!form.checkValidity()) return;
    if (isEdited) target.defaultValue = target.value;
    apply(form);
  });
}

addEventListener("popstate", () => location.search !== shown && visit(new URL(location.href), false));
document.documentElement.classList.add("scripted");
enhance();
