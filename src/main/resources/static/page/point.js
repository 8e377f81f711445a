// The rain at the place that was picked.
import { Chart } from "./chart.js";
import { part } from "./dom.js";
import { get, Turns } from "./service.js";
import { amount, clock, latitude, longitude, roundUp, wrapped } from "./words.js";

/** The lightest rain that the service counts, in mm/h. */
const RAINING = 0.1;

export class PointPanel {
  #map;
  #marker = L.circleMarker([0, 0], {
    pane: "markerPane",
    interactive: false,
    radius: 7,
    color: "#14202c",
    weight: 3,
    fillColor: "#fff",
    fillOpacity: 1,
  });
  #turns = new Turns();
  #minutes = 0;
  /** @type {((minutes: number) => void) | undefined} */
  #moveCursor;
  /** @type {Scene | undefined} */
  #scene;
  /** @type {Place | undefined} */
  #place;

  /** @param {L.Map} map @param {(error: unknown) => void} fail */
  constructor(map, fail) {
    this.#map = map;
    /** @param {L.LatLng} at */
    const pick = (at) => {
      this.#place = { lat: at.lat, lon: at.lng };
      this.#load().catch(fail);
    };
    map.on("click", (event) => pick(event.latlng));
    map.getContainer().addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === map.getContainer()) pick(map.getCenter());
    });
  }

  /** @param {Scene | undefined} scene the place stays if the grid does */
  set(scene) {
    if (JSON.stringify(scene?.extent) !== JSON.stringify(this.#scene?.extent))
      this.#place = scene?.centre;
    this.#scene = scene;
    return this.#load();
  }

  /** @param {Moment} moment */
  follow(moment) {
    this.#minutes = moment.minutes;
    this.#moveCursor?.(moment.minutes);
  }

  async #load() {
    const isLatest = this.#turns.take();
    const [scene, place] = [this.#scene, this.#place];
    for (const id of ["place", "point-summary", "point-chart", "point-note"])
      part(id).replaceChildren();
    this.#marker.remove();
    if (!scene || !place) return;
    this.#marker.setLatLng([place.lat, place.lon]).addTo(this.#map);
    part("place").textContent = `${latitude(place.lat, 3)} ${longitude(place.lon, 3)}`;
    /** @type {PointSeries} */
    const series = await get(`page/scenes/${scene.id}/point`, {
      lat: place.lat,
      lon: wrapped(place.lon),
    });
    if (!isLatest()) return;
    part("point-summary").textContent = summary(series, scene.referenceTime);
    if (series.inflowFrom) {
      part("point-note").textContent =
        `From ${clock(series.inflowFrom)} (shaded) the air comes from outside the radar's coverage, so the series is a guess.`;
    }
    if (series.covered) this.#draw(series, scene);
  }

  /** @param {PointSeries} series @param {Scene} scene */
  #draw({ observed, forecasts }, scene) {
    const now = Date.parse(scene.referenceTime);
    const step = scene.stepSeconds / 60;
    const top = roundUp(Math.max(1, ...[...observed, ...forecasts].map((at) => at.mmPerHour ?? 0)));
    const chart = new Chart({
      from: scene.moments[0].minutes - step / 2,
      to: forecasts[forecasts.length - 1].leadMinutes + step / 2,
      top,
      title: "Rain rate in mm/h: observed, then forecast",
      tick: (minutes) => clock(new Date(now + minutes * 60_000).toISOString()),
    });
    for (const { time, mmPerHour } of observed) {
      const minutes = (Date.parse(time) - now) / 60_000;
      if (mmPerHour === null) chart.bar(minutes, step, top, "unknown", `${clock(time)}: no data`);
      else
        chart.bar(
          minutes,
          0.8 * step,
          mmPerHour,
          "observed",
          `${clock(time)}: ${amount(mmPerHour)} mm/h`,
        );
    }
    for (const { leadMinutes, validTime, mmPerHour, inflow } of forecasts) {
      if (inflow) chart.bar(leadMinutes, step, top, "unknown", `${clock(validTime)}: inflow`);
      chart.bar(
        leadMinutes,
        0.8 * step,
        mmPerHour,
        inflow ? "guess" : "forecast",
        `${clock(validTime)}: ${amount(mmPerHour)} mm/h`,
      );
    }
    chart.marker("now")(0);
    this.#moveCursor = chart.marker("cursor");
    this.#moveCursor(this.#minutes);
    part("point-chart").append(chart.element);
  }
}

/** @param {PointSeries} series @param {string} now */
function summary({ covered, rain, inflowFrom, forecasts }, now) {
  if (!covered) return "The radar does not cover this place, so its rain is unknown.";
  const last = forecasts[forecasts.length - 1];
  if (!rain) return `No rain is expected before ${clock(inflowFrom ?? last.validTime)}.`;
  const starts = rain.starts === now ? "Raining now" : `Rain starts at ${clock(rain.starts)}`;
  const [from, until] = [rain.starts, rain.ends ?? last.validTime].map(Date.parse);
  const pauses = forecasts.some(
    ({ validTime, mmPerHour }) =>
      mmPerHour < RAINING && Date.parse(validTime) > from && Date.parse(validTime) < until,
  );
  const lasts = `${pauses ? "comes and goes" : "lasts"} ${rain.ends ? "until" : "beyond"} ${clock(rain.ends ?? last.validTime)}`;
  return `${starts}, peaks at ${clock(rain.peaks)} with ${amount(rain.peakMmPerHour)}\u00a0mm/h, and ${lasts}. In all ${amount(last.mm)}\u00a0mm.`;
}
