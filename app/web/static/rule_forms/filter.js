// Narrows a list of entries to those that have every typed word.

const box = document.getElementById("filter");
const plain = (text) => text.normalize("NFKC").toLowerCase();

function narrow() {
  const typed = plain(box.value).split(/\s+/);
  for (const item of document.querySelectorAll("#entries > li")) {
    item.hidden = !typed.every((word) => plain(item.textContent).includes(word));
  }
}
box?.addEventListener("input", narrow);
if (box?.value) narrow();
document.querySelector("#entries > .just-saved")?.scrollIntoView({ block: "center" });
