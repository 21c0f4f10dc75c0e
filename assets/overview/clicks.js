// Reports clicks on the overview's table and on its map. `data` has the column of each row of the map.
export default function ({ data, setTriggerValue }) {
  const MOST_DRIFT = 6; // Pixels. A finger that moves further is scrolling.
  let pressed = null;

  const onClick = (event) => {
    const button = event.target.closest(".listing button");
    if (!button) return;
    const value = button.dataset.does === "sort" ? button.value : Number(button.value);
    setTriggerValue("clicked", { action: button.dataset.does, value });
  };

  // Plotly reports no click on a name or on an empty cell, so the row is found from the position.
  const onDown = (event) => {
    const plot = event.target.closest?.('[class*="st-key-series-map"] .js-plotly-plot');
    const axis = plot?._fullLayout?.yaxis;
    pressed = null;
    if (!axis || event.button !== 0) return;
    const down = event.clientY - plot.getBoundingClientRect().top - axis._offset;
    const row = Math.floor((down / axis._length) * data.length);
    if (row in data) pressed = { value: data[row], x: event.clientX, y: event.clientY };
  };
  const onUp = (event) => {
    if (pressed && Math.hypot(event.clientX - pressed.x, event.clientY - pressed.y) < MOST_DRIFT) {
      setTriggerValue("clicked", { action: "open", value: pressed.value });
    }
    pressed = null;
  };

  // Streamlit calls this again whenever the data change.
  window.wavecoreOverview?.abort();
  const listening = (window.wavecoreOverview = new AbortController());
  const options = { capture: true, signal: listening.signal };
  document.addEventListener("click", onClick, options);
  document.addEventListener("pointerdown", onDown, options);
  document.addEventListener("pointerup", onUp, options);
  return () => listening.abort();
}
