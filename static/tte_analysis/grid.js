// The month's grid: pasting a block of cells, and moving about as in a spreadsheet.
"use strict";

const form = document.getElementById("month-grid");
const rows = [...(form?.querySelectorAll(".month-grid tbody tr") ?? [])].map((row) => [...row.querySelectorAll("input")]);
let unsaved = form?.hasAttribute("data-unsaved");

function placeOf(input) {
  const row = rows.findIndex((inputs) => inputs.includes(input));
  return row < 0 ? null : [row, rows[row].indexOf(input)];
}

// Words in the first row or column are headers; the server then matches them by name.
function hasHeaders(block) {
  const edge = [...block[0], ...block.map((cells) => cells[0])];
  return block.length > 1 && edge.some((cell) => /^[^#]*\p{L}{2}/u.test(cell));
}

form?.addEventListener("paste", (event) => {
  const place = placeOf(event.target);
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!place || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const block = text.split(/\r?\n/).map((line) => line.split("\t"));
  if (hasHeaders(block)) {
    form.elements.pasted.value = text;
    form.requestSubmit(form.elements.fill);
    return;
  }
  const targets = block.flatMap((cells, down) =>
    cells.map((cell, across) => [rows[place[0] + down]?.[place[1] + across], cell.trim()]),
  );
  const overflows = targets.some(([input]) => !input || input.type === "checkbox");
  document.getElementById("paste-overflow").hidden = !overflows;
  if (overflows) return;
  for (const [input, cell] of targets) input.value = cell;
  unsaved = true;
});

form?.addEventListener("keydown", (event) => {
  const place = placeOf(event.target);
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!place || !step) return;
  event.preventDefault();
  const next = rows[place[0] + step]?.[place[1]];
  next?.focus();
  next?.select();
});

form?.addEventListener("input", () => (unsaved = true));
form?.addEventListener("submit", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});
