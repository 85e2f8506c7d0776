// A download cannot come through htmx, so this sends the form as the browser would.
document.getElementById("download-study").addEventListener("click", ({ target: { form } }) => {
  const action = Object.assign(document.createElement("input"), { type: "hidden", name: "_do", value: "download" });
  form.append(action);
  HTMLFormElement.prototype.submit.call(form);
  action.remove();
});

// A value that was typed over is no longer the example's, nor known to be wrong.
document.addEventListener("input", ({ target }) => {
  const field = target.closest("#entries .field");
  field?.classList.remove("from-example");
  field?.querySelectorAll(".origin, .problem").forEach((mark) => mark.remove());
  target.removeAttribute("aria-invalid");
});
