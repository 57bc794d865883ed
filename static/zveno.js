// What every page does: the phone's menu, drop-downs, confirmations, and word of a lost server.
"use strict";

function closeDropdowns(except) {
  document.querySelectorAll("details.dropdown[open]").forEach((open) => {
    if (open !== except) open.open = false;
  });
}

document.addEventListener("click", (event) => {
  closeDropdowns(event.target.closest("details.dropdown"));
  const toggle = event.target.closest(".menu-toggle");
  if (toggle) toggle.setAttribute("aria-expanded", document.body.classList.toggle("menu-open"));
  if (event.target.closest("[data-print]")) window.print();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeDropdowns();
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm || event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("change", (event) => {
  if (event.target.closest("[data-autosubmit]")) event.target.form?.requestSubmit();
});

function showFailure(failed) {
  const notice = document.getElementById("request-failed");
  if (notice) notice.hidden = !failed;
}

document.addEventListener("htmx:sendError", () => showFailure(true));
document.addEventListener("htmx:responseError", () => showFailure(true));
document.addEventListener("htmx:afterSwap", () => showFailure(false));

// A table that scrolls sideways must be reachable by keyboard.
function reachScrollers() {
  document.querySelectorAll(".table-wrap").forEach((wrap) => {
    if (wrap.scrollWidth > wrap.clientWidth) wrap.tabIndex = 0;
  });
}

window.addEventListener("load", reachScrollers);
document.addEventListener("htmx:afterSettle", reachScrollers);
