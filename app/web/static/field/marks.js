// Arrows and rings on a photo. A mark is [kind, x1, y1, x2, y2], in fractions of the width and height.

import { h } from "./dom.js";
import { say } from "./words.js";

const [LINE, HEAD, MAX_MARKS] = [0.008, 0.045, 20]; // as in photo_marks.py
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const inside = (fraction) => Math.round(Math.min(Math.max(fraction, 0), 1) * 1e4) / 1e4;

function outline([kind, ...fractions], size) {
  const [x1, y1, x2, y2] = fractions.map((fraction, n) => fraction * size[n % 2]);
  const r = Math.hypot(x2 - x1, y2 - y1);
  if (kind === "ring") return `M${x1 - r} ${y1}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  const [back, head] = [Math.atan2(y1 - y2, x1 - x2), HEAD * Math.max(...size)];
  const barb = (turn) => `${x2 + head * Math.cos(back + turn)} ${y2 + head * Math.sin(back + turn)}`;
  return `M${x1} ${y1}L${x2} ${y2}M${barb(-0.5)}L${x2} ${y2}L${barb(0.5)}`;
}

/** The marks as a drawing, to lay over a photo of that size. */
export function overlay(marks, size) {
  const [d, line] = [marks.map((mark) => outline(mark, size)).join(""), LINE * Math.max(...size)];
  return h("svg", { viewBox: `0 0 ${size.join(" ")}`, fill: "none", "stroke-linecap": "round", "aria-hidden": "true" },
    h("path", { d, stroke: "white", "stroke-width": 2 * line }), h("path", { d, stroke: "#e00000", "stroke-width": line }));
}

/** A mark of the usual size at a point, for a tap that was not dragged. */
function markAt(kind, [x, y]) {
  const step = (fraction, length) => inside(fraction + (fraction < 0.5 ? length : -length));
  return kind === "ring" ? [kind, x, y, step(x, 0.12), y] : [kind, step(x, 0.18), step(y, 0.18), x, y];
}

/** A photo on which to draw. `onchange` is given all the marks after each change. */
export function markEditor(url, initial, onchange) {
  let [marks, kind, start] = [initial, "arrow", null];
  const image = h("img", { src: url, alt: say("The photo to mark", "印を付ける写真"), draggable: "false" });
  const surface = h("div", { class: "marked drawing-surface", tabindex: 0, role: "group", "aria-label": say("Photo", "写真") }, image, h("svg"));
  const draw = (shown) => surface.lastChild.replaceWith(overlay(shown, [image.naturalWidth, image.naturalHeight]));
  const keep = (changed) => {
    marks = changed.slice(0, MAX_MARKS);
    draw(marks);
    onchange(marks);
  };
  const point = (event) => {
    const box = image.getBoundingClientRect();
    return [inside((event.clientX - box.left) / box.width), inside((event.clientY - box.top) / box.height)];
  };
  image.onload = () => draw(marks);
  surface.onpointerdown = (event) => {
    start = point(event);
    surface.setPointerCapture(event.pointerId);
  };
  surface.onpointermove = (event) => start && draw([...marks, [kind, ...start, ...point(event)]]);
  surface.onpointercancel = () => {
    start = null;
    draw(marks);
  };
  surface.onpointerup = (event) => {
    if (!start) return;
    const end = point(event);
    keep([...marks, Math.hypot(end[0] - start[0], end[1] - start[1]) < 0.04 ? markAt(kind, end) : [kind, ...start, ...end]]);
    start = null;
  };
  surface.onkeydown = (event) => {
    const move = MOVES[event.key];
    if (event.key === "Enter") keep([...marks, markAt(kind, [0.5, 0.5])]);
    if (!move || !marks.length) return;
    event.preventDefault();
    const [last, ...ends] = marks.at(-1);
    keep([...marks.slice(0, -1), [last, ...ends.map((end, n) => inside(end + 0.02 * move[n % 2]))]]);
  };
  const tools = [["arrow", say("↗ Arrow", "↗ 矢印")], ["ring", say("◯ Ring", "◯ 丸")]].map(([tool, label]) =>
    h("button", { type: "button", "aria-pressed": String(tool === kind), onclick: (event) => {
      kind = tool;
      for (const button of tools) button.setAttribute("aria-pressed", button === event.currentTarget);
    } }, label));
  return h("div", { class: "mark-editor" }, surface,
    h("div", { class: "row tools" }, tools, h("button", { type: "button", onclick: () => keep(marks.slice(0, -1)) }, say("Undo", "元に戻す"))),
    h("p", { class: "detail" }, say("Tap or drag on the photo. The original is kept. By keyboard: Enter, then the arrow keys.",
      "写真をタップまたはドラッグします。元の写真はそのまま残ります。キーボードでは Enter の後、矢印キーで動かします。")));
}
