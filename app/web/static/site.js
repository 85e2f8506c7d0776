// Conveniences only: every page of a consultation also works without scripts.

const alerts = document.getElementById("alerts");

// On a phone the links scroll sideways.
const current = document.querySelector(".bar nav [aria-current]");
if (current) current.parentElement.scrollLeft = current.offsetLeft - innerWidth / 3;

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

// The second half of a double tap must not answer the question that the first half brought up.
const DOUBLE_TAP_MS = 450;
let wasTapped = false;
document.addEventListener("click", (event) => {
  if (event.target.closest(".question button")) wasTapped = event.detail > 0;
});
document.addEventListener("htmx:afterSwap", () => {
  const question = document.querySelector(".question");
  if (!question || !wasTapped) return;
  wasTapped = false;
  question.style.pointerEvents = "none";
  setTimeout(() => (question.style.pointerEvents = ""), DOUBLE_TAP_MS);
});

// The number pad has no letters or dash, which an era, a unit or a range needs.
document.addEventListener("click", (event) => {
  const input = event.target.closest("[data-full-keyboard]")?.form.elements.value;
  if (!input) return;
  input.inputMode = "text";
  input.focus();
});
