// A chosen file is sent at once, and the preview keeps its open folds when it is drawn again.
"use strict";

document.addEventListener("change", (event) => {
  const zone = event.target.closest(".intake-drop");
  const file = zone && event.target.files[0];
  if (!file) return;
  const input = event.target;
  input.setCustomValidity(file.size > Number(input.dataset.maxBytes) ? input.dataset.tooLarge : "");
  if (!input.reportValidity()) return;
  zone.classList.add("sending");
  input.form.submit();
});

for (const name of ["dragenter", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.target.closest?.(".intake-drop")?.classList.toggle("over", name === "dragenter");
  });
}

// The Back button may bring the page back just as it was left.
window.addEventListener("pageshow", () => {
  document.querySelectorAll(".intake-drop.sending").forEach((zone) => {
    zone.classList.remove("sending");
    zone.querySelector("input").value = "";
  });
});

document.addEventListener("click", (event) => {
  const fold = event.target.closest('a[href="#skipped"]') && document.getElementById("skipped");
  if (fold) fold.open = true;
});

let openFolds = [];

// What is about to change must not be confirmed.
document.addEventListener("htmx:beforeRequest", () => {
  document.querySelectorAll('#preview [name="confirm"]').forEach((button) => (button.disabled = true));
});

document.addEventListener("htmx:beforeSwap", () => {
  openFolds = [...document.querySelectorAll("#preview details[open][id]")].map((fold) => fold.id);
});

document.addEventListener("htmx:afterSwap", () => {
  for (const id of openFolds) document.getElementById(id)?.setAttribute("open", "");
});
