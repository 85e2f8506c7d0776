// Building elements, and updating a page in place so that focus and typing survive.

const SVG_TAGS = new Set(["svg", "g", "rect", "path", "text", "circle", "svg:a"]);
const HANDLERS = ["onclick", "onchange", "oninput", "onsubmit"];

/** Make an element. Text is always set as text, never parsed. */
export function h(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.replace("svg:", ""))
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (HANDLERS.includes(name) || name === "value") node[name] = value;
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const identity = (node) => `${node.nodeName} ${node.getAttribute?.("data-key") ?? ""}`;

/** Make `node` look like `wanted`. An element with data-own keeps its own children. */
export function patch(node, wanted) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (node.data !== wanted.data) node.data = wanted.data;
    return;
  }
  if (node.hasAttribute("data-own")) return;
  for (const name of node.getAttributeNames()) {
    if (name !== "open" && !wanted.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  for (const name of HANDLERS) node[name] = wanted[name];
  const isText = node.matches("input:not([type=file]), textarea");
  if (isText && node !== document.activeElement) node.value = wanted.value;
  patchChildren(node, [...wanted.childNodes]);
}

function patchChildren(node, wanted) {
  const spare = [...node.childNodes];
  const children = wanted.map((child) => {
    const at = spare.findIndex((old) => identity(old) === identity(child));
    if (at < 0) return child;
    patch(spare[at], child);
    return spare.splice(at, 1)[0];
  });
  for (const old of spare) old.remove();
  children.forEach((child, at) => {
    if (node.childNodes[at] !== child) node.insertBefore(child, node.childNodes[at] ?? null);
  });
}
