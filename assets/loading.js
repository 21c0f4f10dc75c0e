// Runs before Streamlit's own scripts. wavecore/ui/front_end.py is the other end.
{
  // Every page is one step below the app's root. Otherwise Streamlit first looks for its server
  // under the page's own address.
  window.__streamlit = { BACKEND_BASE_URL: new URL(".", location.href).href };

  // A tab in the background has no frames, hence the time limit.
  const painted = () => new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 100);
  });

  // Plotly calls this as it loads, with a function that starts each of its chart types.
  window.wavecoreChartTypes = (Plotly, unstarted) => {
    const react = Plotly.react;
    let queue = Promise.resolve();
    Plotly.react = (plot, figure, ...others) => {
      for (const { type } of figure.data ?? figure) {
        if (unstarted[type]) Plotly.register(unstarted[type]());
        delete unstarted[type];
      }
      if (plot._fullLayout) return react(plot, figure, ...others);
      // New charts appear one by one from the top, so the first need not wait for the last.
      const drawn = queue.then(() => plot.isConnected && react(plot, figure, ...others));
      queue = drawn.then(painted, painted);
      return drawn;
    };
    return true;
  };
}
