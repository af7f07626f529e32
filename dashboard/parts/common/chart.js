// Draws a Plotly figure, and redraws it in place when the data changes.

const THEME_CHECK_MILLISECONDS = 500
const PIXELS_FOR_A_DATE = 60
const FEWEST_DATES = 3 // With fewer, Plotly names only the first of the month.
const USUAL_DATES = 7
const NARROW_PIXELS = 700

function loadPlotly(url) {
  window.crewplanPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script")
    script.src = url
    script.onload = () => resolve(window.Plotly)
    script.onerror = reject
    document.head.append(script)
  })
  return window.crewplanPlotly
}

function themeOf(element) {
  const style = getComputedStyle(element)
  const token = (name) => style.getPropertyValue(`--st-${name}`).trim()
  const [text, border, clear] = [token("text-color"), token("border-color"), "rgba(0,0,0,0)"]
  const axis = {
    automargin: true,
    gridcolor: border,
    zeroline: false,
    ticklabelstandoff: 4,
    title: { standoff: 8, font: { size: 13 } },
  }
  return {
    font: { family: token("font"), color: text, size: 13 },
    paper_bgcolor: clear,
    plot_bgcolor: clear,
    xaxis: { ...axis, showgrid: false },
    yaxis: axis,
    hoverlabel: { bgcolor: token("background-color"), bordercolor: border, font: { color: text } },
    modebar: { bgcolor: token("background-color"), color: "#7d8898", activecolor: text },
  }
}

// How many dates fit side by side on the axis as it is drawn, or undefined if it has none.
function roomForDates(plot) {
  const axis = plot._fullLayout?.xaxis
  if (axis?.type === "date") return Math.max(FEWEST_DATES, Math.floor(axis._length / PIXELS_FOR_A_DATE))
}

function fit(plot) {
  const isNarrow = plot.offsetWidth < NARROW_PIXELS
  if (roomForDates(plot) !== plot.roomForDates || isNarrow !== plot.isNarrow) draw(plot)
}

// A figure with `meta.narrow` then drops its first panel, and those axes take its place.
function narrowed({ data, layout }) {
  const { xaxis, yaxis, ...others } = layout
  for (const [name, axis] of Object.entries(layout.meta.narrow)) Object.assign(others[name], axis)
  others.yaxis2.title = yaxis.title
  return { data: data.filter((trace) => (trace.xaxis ?? "x") !== "x"), layout: others }
}

function draw(plot) {
  const { figure: given, config } = JSON.parse(plot.spec)
  plot.isNarrow = plot.offsetWidth < NARROW_PIXELS
  const figure = plot.isNarrow && given.layout.meta?.narrow ? narrowed(given) : given
  const theme = themeOf(plot)
  plot.theme = JSON.stringify(theme)
  figure.layout.template = { layout: theme, data: { bar: [{ insidetextfont: theme.font }] } }
  plot.roomForDates = roomForDates(plot)
  if (plot.roomForDates) {
    const axis = (figure.layout.xaxis ??= {})
    axis.nticks = Math.min(axis.nticks ?? USUAL_DATES, plot.roomForDates)
  }
  return window.Plotly.react(plot, figure.data, figure.layout, config)
}

// Follows the page's width and theme for as long as the chart is on it.
function follow(plot) {
  const resizing = new ResizeObserver(() => {
    if (plot.offsetWidth) window.Plotly.Plots.resize(plot).then(() => fit(plot))
  })
  resizing.observe(plot)
  const timer = setInterval(() => {
    if (!plot.isConnected) {
      clearInterval(timer)
      resizing.disconnect()
      window.Plotly.purge(plot)
    } else if (JSON.stringify(themeOf(plot)) !== plot.theme) {
      draw(plot)
    }
  }, THEME_CHECK_MILLISECONDS)
}

export default function ({ data, parentElement, setTriggerValue }) {
  const plot = parentElement.querySelector(".chart")
  plot.setAttribute("aria-label", data.alt)
  plot.style.height = `${data.height}px`
  plot.reportClick = data.clickable ? (value) => setTriggerValue("clicked", value) : null
  if (plot.spec === data.spec) return
  const isNew = plot.spec === undefined
  plot.spec = data.spec
  loadPlotly(data.library).then(() => {
    draw(plot).then(() => fit(plot))
    if (!isNew) return
    follow(plot)
    plot.on("plotly_click", ({ points }) => {
      if (points[0].customdata) plot.reportClick?.(points[0].customdata)
    })
  })
}
