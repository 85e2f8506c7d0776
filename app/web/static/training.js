// Ticks the changes that match a button's selector, and unticks the others.
document.addEventListener("click", ({ target: { dataset } }) => {
  if (!dataset.tick) return;
  for (const box of document.querySelectorAll("#changes input")) box.checked = box.matches(dataset.tick);
});
