// Saves a figure ready for a slide or a paper: with its title and source, on white, and about 16:9.
// The caption travels in the figure's layout.meta, so that the page itself stays uncluttered.
// Streamlit drops a script that holds anything like a tag, so an opening angle bracket is escaped.
window.wavecoreSaveFigure = (plot, format) => {
  const { title, source, filename } = plot.layout.meta;
  const layout = JSON.parse(JSON.stringify(plot.layout));
  const ink = "#1b1f24";
  const height = Math.max(540, (layout.height || 0) + 150);
  const font = { family: "Arial, Helvetica, sans-serif", size: 15, color: ink };
  // Without the page's template, so that a dark page does not give pale text on white.
  Object.assign(layout, { template: {}, font, paper_bgcolor: "white", plot_bgcolor: "white" });
  Object.assign(layout, { width: 960, height, autosize: false, selections: [] });
  layout.margin = { l: 70, r: 30, t: (layout.margin?.t ?? 36) + 64, b: 80 + 18 * source.length };
  layout.title = { text: title, x: 0.02, y: 1, yanchor: "top", pad: { t: 22 }, font: { size: 20 } };
  const credit = {
    text: source.join("\x3cbr>"), font: { size: 12, color: "#4a515b" }, align: "left", showarrow: false,
    xref: "paper", x: 0, xanchor: "left", xshift: -50, yref: "paper", y: 0, yanchor: "top", yshift: -68,
  };
  layout.annotations = [...(layout.annotations || []), ...(source.length ? [credit] : [])];
  const size = { width: 960, height, scale: format === "svg" ? 1 : 2 };
  return Plotly.downloadImage({ data: plot.data, layout }, { format, filename, ...size });
};

// The camera in a figure's toolbar saves that version instead of the bare one.
if (!window.wavecoreCamera) {
  window.wavecoreCamera = true;
  document.addEventListener("click", (event) => {
    const camera = event.target.closest?.('.modebar-btn[data-title^="Download plot"]');
    const plot = camera?.closest(".js-plotly-plot");
    if (!plot?.layout?.meta?.filename) return;
    event.stopPropagation();
    window.wavecoreSaveFigure(plot, plot.layout.meta.format || "png");
  }, true);
}

// A finger on a chart scrolls the page. Plotly would take the swipe to select or zoom, so it never
// hears of it. A tap still reaches it, as the mouse events that the browser then sends.
if (!window.wavecoreTouch) {
  window.wavecoreTouch = true;
  for (const type of ["touchstart", "touchmove", "touchend"]) {
    document.addEventListener(type, (event) => {
      if (event.target.closest?.(".js-plotly-plot .draglayer")) event.stopPropagation();
    }, { capture: true, passive: true });
  }
}
