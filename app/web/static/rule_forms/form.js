// The form of one entry. The server describes it, and gets the whole entry back as JSON.

import "./basic.js";
import "./conditions.js";
import "./questions.js";
import "./tables.js";
import { build, form, page } from "./controls.js";

// Mappings travel as pairs, because an object would put keys such as "9" and "8" in another order.
const decode = (value) =>
  Array.isArray(value) ? value.map(decode) : value?.pairs ? new Map(value.pairs.map(([key, item]) => [key, decode(item)])) : value;
const encode = (value) => JSON.stringify(value ?? null, (_, item) => (item instanceof Map ? { pairs: [...item] } : item));

const sent = form.elements.value;
const start = decode(page.value);
const saved = encode(start);
sent.value = saved;
document.getElementById("fields").replaceChildren(build(page.spec, start, (value) => void (sent.value = encode(value))));
form.querySelector("#save").disabled = false;

form.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);
// Enter confirms Japanese input and moves on in a grid; it must not send a half-made entry.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});

let isSaved = false;
document.addEventListener("htmx:beforeOnLoad", (event) => (isSaved = event.detail.xhr.status === 204));
addEventListener("beforeunload", (event) => {
  if (sent.value !== saved && !isSaved) event.preventDefault();
});
