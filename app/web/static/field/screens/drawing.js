// The bridge's elevation, on which each member is a target for a gloved finger.
// It is a schematic. A member of a type that it does not know is only in the list below it.

import { link } from "../actions.js";
import { h } from "../dom.js";
import { say } from "../words.js";

const [ROW, CELL, WIDTH, EDGE] = [44, 52, 360, 34];
const LAYERS = [["railing"], ["joint", "surfacing"], ["slab"], ["girder", "cross_beam"], ["bearing"]];
const ENDS = ["abutment", "wall"];

/** Divide a box among the members that stand in it. */
const side = (rows, x, y, width, height) => rows.map((row, n) => ({ row, x: x + (n * width) / rows.length, y, width: width / rows.length, height }));

/** The members at each support. They are spread from the first to the last, in their order. */
function atSupports(rows, count, first, last) {
  const supports = Array.from({ length: count }, () => []);
  const step = rows.length > 1 ? (last - first) / (rows.length - 1) : 0;
  rows.forEach((row, n) => supports[first + (rows.length <= last - first + 1 && first ? n : Math.round(n * step))].push(row));
  return supports;
}

function layout(inspection) {
  const of = (types) => types.flatMap((type) => inspection.members.filter((row) => row.type === type));
  const spans = Math.max(1, of(["pier"]).length ? 2 : 1, ...inspection.members.map((row) => inspection.place(row) ?? 1));
  const inSpan = (rows, span) => rows.filter((row) => inspection.place(row) === span + 1);
  const layers = LAYERS.map(of).filter((rows) => rows.length);
  const [ends, piers] = [atSupports(of(ENDS), spans + 1, 0, spans), atSupports(of(["pier"]), spans + 1, 1, spans - 1)];
  if (of(ENDS).length === 1 && of(["wall"]).length) ends[spans] = ends[0]; // one entry stands for both walls of a culvert
  const legs = ends.map((rows, n) => [...rows, ...piers[n]]);
  const bases = atSupports(of(["foundation"]), spans + 1, 0, spans);
  const crowd = Math.max(1, ...layers.flatMap((rows) => Array.from({ length: spans }, (_, span) => inSpan(rows, span).length)));
  const reach = Math.max(EDGE, ...[...legs, ...bases].map((rows) => (rows.length * CELL) / 2));
  const length = Math.max((WIDTH - 2 * reach) / spans, crowd * CELL, 2 * reach + 8);
  const boxes = [];
  let y = 22;
  for (const rows of layers) {
    const placed = Array.from({ length: spans }, (_, span) => side(inSpan(rows, span), reach + span * length, y, length, ROW)).flat();
    if (placed.length) y += ROW;
    const whole = side(rows.filter((row) => inspection.place(row) === null), reach, y, spans * length, ROW);
    if (whole.length) y += ROW;
    boxes.push(...placed, ...whole);
  }
  for (const [level, least, height] of [[legs, CELL, ROW + 14], [bases, 2 * EDGE, ROW]]) {
    const isRaft = level === bases && of(["foundation"]).length === 1;
    level.forEach((rows, n) => {
      const width = isRaft ? spans * length + least : Math.max(least, rows.length * CELL);
      boxes.push(...side(rows, reach + n * length - (isRaft ? least : width) / 2, y, width, height));
    });
    y += height;
  }
  return { boxes, spans, length, reach, width: spans * length + 2 * reach, height: y };
}

/** A few lines that make a box look like its member. They keep clear of its label. */
function detail({ row, x, y, width, height }) {
  const along = (step, piece) => Array.from({ length: Math.floor((width - 6) / step) }, (_, n) => piece(x + 9 + n * step)).join("");
  const d = {
    railing: () => `M${x + 2} ${y + 4}h${width - 4}M${x + 2} ${y + height - 8}h${width - 4}${along(14, (at) => `M${at} ${y + 4}v7M${at} ${y + height - 8}v6`)}`,
    surfacing: () => along(22, (at) => `M${at} ${y + 5}h11`),
    girder: () => `M${x + 2} ${y + 5}h${width - 4}M${x + 2} ${y + height - 5}h${width - 4}`,
    bearing: () => [x + 5, x + width - 21].map((at) => `M${at} ${y + height - 4}l8 -13l8 13z`).join(""),
  }[row.type]?.();
  return d && h("path", { d });
}

export function drawing(inspection, stateOf) {
  const { boxes, spans, length, reach, width, height } = layout(inspection);
  if (!boxes.length) return null;
  const target = (box) => {
    const { row, x, y, width: w, height: tall } = box;
    const { tone, sign, words } = stateOf(row);
    const name = w > 150 ? inspection.label(row) : row.id.slice(0, Math.floor(w / 9));
    const lines = w > 150 || !sign ? [`${name} ${sign}`] : [name, sign];
    return h("svg:a", { href: link(inspection.visit.id, "member", row.id), class: `part ${tone}`, "data-member": row.id, "aria-label": `${inspection.label(row)}: ${words}` },
      h("rect", { x: x + 1, y: y + 1, width: w - 2, height: tall - 2, rx: 3 }),
      detail(box),
      lines.map((line, n) => h("text", { x: x + Math.min(w, WIDTH) / 2, y: y + tall / 2 + 5 + 16 * n - 8 * (lines.length - 1) }, line)));
  };
  const ground = height - ROW;
  return h("div", { class: "elevation", "data-key": "drawing" },
    h("svg", { viewBox: `0 0 ${width} ${height}`, style: `min-width: ${width * 0.96}px`, role: "group", "aria-label": say("Drawing of the bridge", "橋の側面図") },
      h("rect", { class: "ground", x: 0, y: ground, width, height: ROW }),
      h("path", { class: "water", d: `M${reach} ${ground - 12}h${spans * length}v12H${reach}z` }),
      Array.from({ length: spans }, (_, n) => h("text", { class: "span", x: reach + (n + 0.5) * length, y: 15 }, say(`Span ${n + 1}`, `第${n + 1}径間`))),
      boxes.map(target)));
}
