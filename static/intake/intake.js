// A chosen file is sent at once, and the preview stays where it was when it is drawn again.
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

// What is about to change must not be confirmed.
document.addEventListener("htmx:beforeRequest", () => {
  document.querySelectorAll('#preview [name="confirm"]').forEach((button) => (button.disabled = true));
});

let before = null;

document.addEventListener("htmx:beforeSwap", () => {
  const control = document.activeElement;
  before = {
    folds: [...document.querySelectorAll("#preview details[open][id]")].map((fold) => fold.id),
    id: control?.id,
    top: control?.getBoundingClientRect().top,
    inner: control?.closest(".intake-values")?.scrollTop,
    scroll: window.scrollY,
  };
});

document.addEventListener("htmx:afterSwap", () => {
  for (const id of before.folds) document.getElementById(id)?.setAttribute("open", "");
  const control = before.id && document.getElementById(before.id);
  if (!control) return window.scrollTo(0, before.scroll);
  if (before.inner) control.closest(".intake-values").scrollTop = before.inner;
  control.focus({ preventScroll: true });
  window.scrollBy(0, control.getBoundingClientRect().top - before.top);
});
