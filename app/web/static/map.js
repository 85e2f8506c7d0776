// A Leaflet map of the points at a `.map` element's data-points. The server makes the clusters.

const MAX_ZOOM = 18;
const NAMES_FROM_ZOOM = 14;
const FIRST_ZOOM_AT_MOST = 14;
const GRATICULE_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const CLASSES = ["I", "II", "III", "IV"];

// Users' text only ever becomes text nodes.
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function link(href, text) {
  return Object.assign(element("a", "", text), { href });
}

function sign(point) {
  const kind = CLASSES.includes(point.class) ? point.class : "none";
  return element("span", `sign sign-${kind}`, point.label ?? point.class ?? "?");
}

// A group of several classes: their shares as a ring, its size, and the sign of the worst.
function ring(group) {
  let passed = 0;
  const arcs = Object.entries(group.classes).map(
    ([name, count]) => `var(--class-${name}) 0 ${(passed += count / group.count)}turn`);
  const count = group.count < 10000 ? group.count : `${Math.round(group.count / 1000)}k`;
  const made = element("span", "ring", element("b", "", count), sign(group));
  made.style.background = `conic-gradient(${arcs})`;
  return made;
}

function classInWords(point, words) {
  if (!CLASSES.includes(point.class)) return words.noClass;
  return words.class + point.class + (point.is_lower_bound ? words.orWorse : "");
}

function describe(point, words) {
  if (!point.count) return `${point.name}: ${classInWords(point, words)}`;
  const counts = Object.entries(point.classes).map(
    ([name, count]) => `${classInWords({ class: name }, words)}: ${count}`);
  return `${point.count}${words.bridges} (${counts.join(", ")})`;
}

function popup(bridges, words) {
  return element("div", "", ...bridges.map((bridge) => {
    const details = [classInWords(bridge, words), bridge.note, bridge.owner_id].filter(Boolean);
    return element("p", "", sign(bridge), " ", link(`/bridges/${bridge.id}`, bridge.name),
      element("br", ""), element("span", "detail", details.join(" · ")));
  }));
}

function marker(map, { geometry, properties: point }, words) {
  const position = [...geometry.coordinates].reverse();
  const isMixed = Object.keys(point.classes ?? {}).length > 1;
  const caption = point.count ? `×${point.count}` : map.getZoom() >= NAMES_FROM_ZOOM && point.name;
  const html = isMixed ? ring(point) : element("span", "", sign(point), caption ? element("small", "", caption) : "");
  const icon = L.divIcon({ html, className: "pin", iconSize: isMixed ? [38, 38] : [26, 26] });
  const title = describe(point, words);
  const zIndexOffset = 1000 * (CLASSES.indexOf(point.class) + 1); // the worst on top
  const made = L.marker(position, { icon, title, zIndexOffset });
  made.on("add", () => made.getElement().setAttribute("aria-label", title));
  const open = () => {
    if (point.count && !point.bridges) return map.setView(position, map.getZoom() + 2);
    // It belongs to the map, so that it outlives the markers when the map moves.
    map.openPopup(popup(point.bridges ?? [point], words), position, { offset: [0, -6], maxHeight: 260 });
  };
  return made.on("click", open).on("keypress", (event) => event.originalEvent.key === "Enter" && open());
}

async function fetchJson(address, parameters = {}, signal = undefined) {
  const url = new URL(address, location.href);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  const reply = await fetch(url, { signal });
  if (!reply.ok) throw new Error(reply.status);
  return reply.json();
}

// Lines of latitude and longitude. Without tiles, an inland map has nothing else to go by.
function addGraticule(map) {
  const lines = L.layerGroup().addTo(map);
  const style = { pane: "graticule", interactive: false, color: "#d5dbe0", weight: 1 };
  const draw = () => {
    const [view, pane] = [map.getBounds(), "graticule"];
    const step = GRATICULE_STEPS.findLast((each) => each * 4 <= view.getEast() - view.getWest()) ?? GRATICULE_STEPS[0];
    const each = (low, high, add) => { for (let n = Math.ceil(low / step); n * step < high; n++) add(n * step); };
    const line = (from, to, degrees) => {
      const icon = L.divIcon({ html: `${+degrees.toFixed(3)}°`, className: "graticule-label", iconSize: null });
      lines.addLayer(L.polyline([from, to], style)).addLayer(L.marker(from, { icon, pane, interactive: false, keyboard: false }));
    };
    lines.clearLayers();
    each(view.getWest(), view.getEast(), (x) => line([view.getNorth(), x], [view.getSouth(), x], x));
    each(view.getSouth(), view.getNorth(), (y) => line([y, view.getWest()], [y, view.getEast()], y));
  };
  map.createPane("graticule").style.zIndex = 150; // over the outline, and under the tiles
  map.on("moveend", draw);
  draw();
}

async function addBackground(map, words, say) {
  if (words.tiles) {
    const attribution = words.credit && link(words.creditUrl, words.credit).outerHTML;
    // Tile servers ask to be told which site uses them. They are told its origin only.
    L.tileLayer(words.tiles, { attribution, maxZoom: MAX_ZOOM, referrerPolicy: "origin" })
      .on("tileerror", () => say(words.noTiles)).addTo(map);
  }
  map.createPane("outline").style.zIndex = 100; // under the tiles
  L.geoJSON(await fetchJson("/static/vendor/outline.json"), {
    pane: "outline",
    interactive: false,
    attribution: "Natural Earth",
    style: { color: "#9fadba", weight: 1, fillColor: "#f7f6f1", fillOpacity: 1 },
  }).addTo(map);
  addGraticule(map);
}

// The view is in the address, as #zoom/latitude/longitude, so that Back returns to it.
function viewInAddress() {
  const view = location.hash.slice(1).split("/").map(Number);
  return view.length === 3 && view.every(Number.isFinite) ? view : null;
}

async function showMap(box) {
  const words = box.dataset;
  const isSmall = box.classList.contains("small");
  const say = (text) => Object.assign(box.nextElementSibling, { textContent: text, hidden: false });
  const map = L.map(box, { minZoom: 1, zoomSnap: 0.25, maxZoom: MAX_ZOOM, zoomControl: false, scrollWheelZoom: !isSmall, dragging: !(isSmall && L.Browser.mobile) });
  map.attributionControl.setPrefix("Leaflet");
  L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  const markers = L.layerGroup().addTo(map);
  let request;

  async function load() {
    request?.abort();
    const { signal } = (request = new AbortController());
    const [zoom, centre] = [map.getZoom(), map.getCenter()];
    if (!isSmall) history.replaceState(null, "", `#${zoom}/${centre.lat.toFixed(5)}/${centre.lng.toFixed(5)}`);
    box.setAttribute("aria-busy", "true");
    try {
      const bbox = map.getBounds().pad(0.2).toBBoxString();
      const { features } = await fetchJson(words.points, { zoom, bbox }, signal);
      markers.clearLayers();
      for (const feature of features) marker(map, feature, words).addTo(markers);
      box.setAttribute("aria-busy", "false");
    } catch {
      if (!signal.aborted) say(words.failed);
    }
  }

  try {
    const { bbox } = await fetchJson(words.points, { zoom: 0 });
    const view = viewInAddress();
    map.on("moveend", load);
    if (view) map.setView(view.slice(1), view[0]);
    else if (bbox) map.fitBounds([[bbox[1], bbox[0]], [bbox[3], bbox[2]]], { padding: [16, 16], maxZoom: FIRST_ZOOM_AT_MOST });
    else map.fitWorld();
    if (!bbox) say(words.empty);
    await addBackground(map, words, say);
  } catch {
    say(words.failed);
  }
}

document.querySelectorAll(".map").forEach(showMap);
