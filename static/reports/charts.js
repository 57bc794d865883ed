// Draws every [data-figure] with plotly, which is large and so is fetched only by pages that have a chart.
(() => {
  "use strict";
  const plotlyUrl = document.currentScript.dataset.plotly;
  const PAPER_WIDTH = 670;
  const drawn = new Set();
  let loading;

  const loadPlotly = () =>
    (loading ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: plotlyUrl, onload: resolve });
      script.onerror = () => {
        loading = undefined;
        reject(new Error("plotly did not load"));
      };
      document.head.append(script);
    }));

  const linkOf = (event) => {
    const link = event.points[0]?.customdata;
    return link && new URL(link, location.href).origin === location.origin ? link : null;
  };

  // Also draws a chart whose folded section has just been opened: a hidden one has no width to lay out in.
  const sizes = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) {
      if (!contentRect.width || matchMedia("print").matches) continue;
      target.style.setProperty("--print-zoom", Math.min(1, PAPER_WIDTH / contentRect.width));
      if (!drawn.has(target)) draw(target);
      else if (target.dataset.drawn) Plotly.relayout(target, { width: contentRect.width });
    }
  });

  async function draw(element) {
    drawn.add(element);
    const { data, layout, months } = JSON.parse(element.dataset.figure);
    await loadPlotly();
    if (!element.isConnected) return;
    const style = getComputedStyle(element);
    layout.font = { family: style.fontFamily, size: 13, color: style.color };
    layout.width = element.clientWidth;
    // On a touch screen a drag must scroll the page.
    layout.dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    await Plotly.newPlot(element, data, layout, {
      displayModeBar: false,
      showSendToCloud: false,
      showTips: false,
      typesetMath: false,
      doubleClick: "reset",
      locale: "zveno",
      locales: { zveno: { dictionary: {}, format: months } },
    });
    element.on("plotly_click", (event) => linkOf(event) && location.assign(linkOf(event)));
    element.on("plotly_hover", (event) => element.classList.toggle("is-link", Boolean(linkOf(event))));
    element.on("plotly_unhover", () => element.classList.remove("is-link"));
    element.dataset.drawn = "true";
  }

  function scan() {
    for (const element of drawn) {
      if (element.isConnected) continue;
      drawn.delete(element);
      sizes.unobserve(element);
      window.Plotly?.purge(element);
    }
    for (const element of document.querySelectorAll("[data-figure]")) {
      if (drawn.has(element)) continue;
      // Holds the chart's place, so that the page does not jump when it appears.
      element.style.minHeight = `${JSON.parse(element.dataset.figure).layout.height}px`;
      element.replaceChildren();
      delete element.dataset.drawn;
      sizes.observe(element);
    }
  }

  scan();
  document.addEventListener("htmx:afterSettle", scan);
  document.addEventListener("htmx:historyRestore", scan);
  addEventListener("beforeprint", () => {
    for (const folded of document.querySelectorAll("details[data-printed]")) folded.open = true;
  });
})();
