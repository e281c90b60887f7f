// Defines <queuelab-chart>. The browser then draws each one as it enters the page, whether that is before or after this script.
(async () => {
  if (customElements.get("queuelab-chart")) return;

  const packed = Uint8Array.from(atob("PLOTLY_GZIP_BASE64"), letter => letter.charCodeAt(0));
  const source = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  if (customElements.get("queuelab-chart")) return;

  // Loaded as a module of its own, so that a host's require.js cannot claim it.
  const module = { exports: {} };
  new Function("module", "exports", "define", source)(module, module.exports, undefined);
  const plotly = module.exports;

  customElements.define("queuelab-chart", class extends HTMLElement {
    #plot;
    // Notebooks hide cells that are out of sight, and a chart with no width cannot be laid out.
    #observer = new ResizeObserver(() => requestAnimationFrame(() => this.clientWidth > 0 && this.#draw()));

    connectedCallback() { this.#observer.observe(this); }

    disconnectedCallback() { this.#observer.disconnect(); }

    #draw() {
      if (this.#plot) return plotly.Plots.resize(this.#plot);

      const { data, layout, config } = JSON.parse(this.dataset.chart);
      this.#plot = document.createElement("div");
      this.classList.toggle("ql-clear", layout.paper_bgcolor === "rgba(0,0,0,0)");
      this.replaceChildren(this.#plot);
      plotly.newPlot(this.#plot, data, layout, { displaylogo: false, typesetMath: false, ...config, responsive: false });
    }
  });
})();
