// Conveniences only: every page of a consultation also works without scripts.

const alerts = document.getElementById("alerts");

document.addEventListener("htmx:beforeRequest", () => alerts.replaceChildren());
for (const failure of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
  document.addEventListener(failure, () =>
    alerts.replaceChildren(document.getElementById("unreachable").content.cloneNode(true)));
}

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-back]") && history.length > 1) {
    event.preventDefault();
    history.back();
  }
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// What is typed in a form marked data-unsent is not lost, unasked, to another form's request.
document.addEventListener("htmx:confirm", (event) => {
  const form = document.querySelector("[data-unsent]");
  if (!form || form.contains(event.target)) return;
  const isFilled = [...form.querySelectorAll("textarea, [type=file]")].some((field) => field.value);
  if (isFilled && !confirm(form.dataset.unsent)) event.preventDefault();
});

// A digit presses the choice that shows it. A held key must not answer the next question too.
document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input, textarea, select");
  if (isTyping || event.repeat || event.ctrlKey || event.altKey || event.metaKey) return;
  if (/^[0-9]$/.test(event.key)) document.querySelector(`[aria-keyshortcuts="${event.key}"]`)?.click();
});
