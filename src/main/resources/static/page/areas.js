// Catchments and their alerts, on the map and in a list.
import { html, part } from "./dom.js";
import { amount, clock, percent } from "./words.js";

const ORDER = ["alert", "unknown", "clear", "none"];

/** @type {Record<string, string>} */
const STATUS = { alert: "Alert", unknown: "Unknown", clear: "No alert", none: "" };

export class AreaPanel {
  #map;
  #layer = L.layerGroup();
  /** @type {Area[]} */
  #areas = [];

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    map.createPane("areas").style.zIndex = "450";
    this.#layer.addTo(map);
  }

  /** @param {Area[]} areas */
  set(areas) {
    // Rebuilding the list would take the keyboard's focus from it.
    if (JSON.stringify(areas) === JSON.stringify(this.#areas)) return;
    this.#areas = areas;
    const sorted = [...areas].sort((a, b) => ORDER.indexOf(status(a)) - ORDER.indexOf(status(b)));
    const alerts = areas.filter((area) => area.properties.alerts?.length).length;
    this.#layer.clearLayers();
    part("areas-panel").hidden = !areas.length;
    part("areas-count").textContent = alerts ? `${alerts} of ${areas.length} with alerts` : "";
    part("areas").replaceChildren(...sorted.map((area) => this.#add(area)));
  }

  /**
   * Shows every catchment as unknown, for when the feed cannot be reached.
   * @param {string} reason
   */
  doubt(reason) {
    this.set(
      this.#areas.map(({ geometry, properties }) => ({
        geometry,
        properties: properties.status ? { ...properties, status: "unknown", reason } : properties,
      })),
    );
  }

  /** @param {Area} area */
  #add(area) {
    const { name, reason, alerts = [], warnings = [], rain } = area.properties;
    const kind = `status-${status(area)}`;
    const raised = status(area) === "alert";
    const style = {
      className: `catchment ${kind}`,
      weight: raised ? 4 : 2,
      fillOpacity: 0,
    };
    L.geoJSON(area.geometry, {
      pane: "areas",
      interactive: false,
      style: { color: "#fff", weight: style.weight + 3, fill: false },
    }).addTo(this.#layer);
    const shape = L.geoJSON(area.geometry, { pane: "areas", style }).addTo(this.#layer);
    shape.bindTooltip(html("span", "", name), { sticky: true });
    const button = html("button", "", name);
    button.addEventListener("click", () => this.#map.fitBounds(shape.getBounds().pad(1)));
    return html(
      "li",
      kind,
      html("b", "", STATUS[status(area)]),
      button,
      ...alerts.map((alert) => html("p", "", alertText(alert))),
      html("p", "", reason ?? ""),
      ...warnings.map((warning) => html("p", "", warning)),
      html("p", "quiet", rain && !(reason && rain.uncoveredShare === 1) ? rainText(rain) : ""),
    );
  }
}

/** @param {Area} area */
const status = ({ properties }) =>
  properties.status ?? (properties.rain?.uncoveredShare === 1 ? "unknown" : "none");

/** @param {Alert} alert */
function alertText({ measure, threshold, minutes, passedAt, observed, peak, chance, belowSince }) {
  const rate = measure.endsWith("PerHour");
  const what = `${measure.startsWith("mean") ? "Mean" : "Highest"} ${rate ? "rate" : "rain"}`;
  const units = rate ? "mm/h" : "mm";
  const level = `${threshold} ${units}${minutes ? ` in ${minutes} min` : ""}`;
  if (belowSince) return `${what} has been under ${level} since ${clock(belowSince)}.`;
  const when = observed ? `has passed ${level}` : `passes ${level} at ${clock(passedAt)}`;
  const odds = observed || chance === null ? "" : ` Chance: ${percent(chance)}.`;
  return `${what} ${when}, and reaches ${amount(peak)} ${units}.${odds}`;
}

/** @param {CatchmentRain} rain */
function rainText({ uncoveredShare, observed, forecasts }) {
  const last = forecasts[forecasts.length - 1];
  if (!last.mm) return "The radar covers none of it.";
  return [
    observed.mm ? `Past ${Math.round(observed.minutes)} min: ${amount(observed.mm.mean)} mm.` : "",
    `To ${clock(last.validTime)}: ${amount(last.mm.mean)} mm, locally ${amount(last.mm.max)} mm.`,
    uncoveredShare >= 0.005 ? `${percent(uncoveredShare)} uncovered.` : "",
    last.inflowShare >= 0.005 ? `${percent(last.inflowShare)} inflow.` : "",
  ].join(" ");
}
