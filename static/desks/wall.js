// Keeps the operator's wall fresh, and says so plainly when it cannot.
(() => {
  "use strict";
  const EVERY_MS = 15000;
  const PATIENCE_MS = 10000;
  const wall = document.querySelector(".wall[data-refresh]");
  if (!wall) return;
  const content = wall.querySelector(".wall-content");
  let timer;

  function report(trouble) {
    wall.classList.toggle("cut-off", Boolean(trouble));
    for (const alarm of wall.querySelectorAll("[data-trouble]")) alarm.hidden = alarm.dataset.trouble !== trouble;
  }

  // Words, drawings and versions, but not the form's token, which differs in every answer.
  const gist = (root) =>
    root.textContent.trim() + [...root.querySelectorAll("path, [name=version]")].map((part) => part.outerHTML).join();

  async function refresh() {
    clearTimeout(timer);
    const abort = new AbortController();
    const deadline = setTimeout(() => abort.abort(), PATIENCE_MS);
    try {
      const response = await fetch(wall.dataset.refresh, { signal: abort.signal, redirect: "manual" });
      if (response.type === "opaqueredirect" || [403, 404].includes(response.status)) return report("signed-out");
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html").body;
      const time = response.ok && fresh.querySelector("[data-time]")?.dataset.time;
      if (!time) return report("lost");
      for (const back of fresh.querySelectorAll("[name=next]")) back.value = location.pathname + location.search;
      // Left alone while nothing has changed, so that the keyboard's focus stays where it is.
      if (gist(fresh) !== gist(content)) content.replaceChildren(...fresh.childNodes);
      wall.querySelector(".wall-clock time").textContent = time;
      report(null);
    } catch {
      report("lost");
    } finally {
      clearTimeout(deadline);
      clearTimeout(timer);
      timer = setTimeout(refresh, EVERY_MS);
    }
  }

  timer = setTimeout(refresh, EVERY_MS);
  // A phone that wakes, or a page that comes back, must not show old figures until the next turn.
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  addEventListener("online", refresh);
})();
