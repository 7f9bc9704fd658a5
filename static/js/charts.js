// Draws each {% chart %}. plotly.js is large, so only a page with a chart loads it.

// plotly.js writes an inline stylesheet for its maps, which the content security policy refuses, unless this id is taken.
const MAP_STYLES = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";

// Below this width in pixels, a figure takes the changes to its layout that it lists under meta.narrow.
const NARROW = 600;

let plotly;

function loadPlotly(src) {
  plotly ??= new Promise((resolve, reject) => {
    document.head.append(Object.assign(document.createElement("meta"), { id: MAP_STYLES }));
    const script = Object.assign(document.createElement("script"), { src, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  });
  return plotly;
}

function houseStyle() {
  const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  const axis = { gridcolor: token("wash"), linecolor: token("rule-strong"), zerolinecolor: token("rule-strong"), automargin: true };
  return {
    layout: {
      font: { family: token("sans"), size: 12, color: token("ink") },
      colorway: token("series").split(/,\s*/),
      paper_bgcolor: token("sheet"),
      plot_bgcolor: token("sheet"),
      margin: { t: 36, r: 20, b: 44, l: 52 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
      hovermode: "closest",
      hoverlabel: { align: "left" },
      xaxis: { ...axis, showline: true },
      yaxis: axis,
    },
  };
}

// A point's customdata, or its first item, may be an address on this site.
function addressOf({ points: [point] }) {
  const address = [point.customdata].flat()[0];
  if (typeof address !== "string" || !address.startsWith("/")) return null;
  const url = new URL(address.replaceAll("&amp;", "&"), location);
  return url.origin === location.origin ? url : null;
}

async function draw(chart) {
  chart.dataset.state = "drawing";
  const Plotly = await loadPlotly(chart.dataset.plotly);
  const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
  const plot = chart.querySelector(".plot");
  if (layout?.height) plot.style.height = `${layout.height}px`;
  await Plotly.newPlot(plot, data, { ...layout, template: houseStyle() }, { displayModeBar: false, responsive: true, showTips: false });
  if (layout?.meta?.narrow && plot.clientWidth < NARROW) await Plotly.relayout(plot, layout.meta.narrow);
  plot.on("plotly_hover", (event) => plot.classList.toggle("clickable", addressOf(event) !== null));
  plot.on("plotly_unhover", () => plot.classList.remove("clickable"));
  plot.on("plotly_click", (event) => addressOf(event) && location.assign(addressOf(event)));
  chart.dataset.state = "drawn";
}

function drawNewCharts() {
  document.querySelectorAll("[data-plotly]:not([data-state])").forEach(draw);
}

drawNewCharts();
document.addEventListener("htmx:afterSettle", drawNewCharts);
