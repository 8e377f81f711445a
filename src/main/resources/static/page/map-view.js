// One map with its layers and its clock. The page has a second while it shows what was observed.
import { statusOf } from "./alerts.js";
import { Basemap } from "./basemap.js";
import { html } from "./dom.js";
import { LabelLayer } from "./labels.js";
import { RadarLayer } from "./radar.js";
import { distantDay, inOtherZone, zoned } from "./times.js";

export class MapView {
  #frame;
  #labels;
  #outlines = L.layerGroup();
  #marker = L.circleMarker([0, 0], {
    pane: "tooltipPane",
    className: "picked",
    interactive: false,
    radius: 6,
    fill: false,
  });

  /**
   * @param {HTMLElement} frame
   * @param {Settings} settings
   * @param {(choice: Choice) => void} onPick
   * @param {(error: unknown) => void} fail
   */
  constructor(frame, settings, onPick, fail) {
    this.#frame = frame;
    const map = L.map(this.#part(".map"), {
      zoomSnap: 0.1,
      zoomControl: false,
      trackResize: false,
      minZoom: 2,
      maxZoom: 14,
      maxBounds: L.latLngBounds([-85, -360], [85, 360]),
    }).setView([30, 0], 2);
    this.map = map;
    map.attributionControl.setPrefix("Leaflet");
    L.control.zoom({ position: "topright" }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    map.createPane("areas").style.zIndex = "450";
    this.#outlines.addTo(map);
    new Basemap(map, settings, fail);
    this.radar = new RadarLayer(map);
    this.#labels = new LabelLayer(map, (catchment) => onPick({ catchment }), fail);
    /** @param {L.LatLng} at */
    const pick = (at) => onPick({ place: { lat: at.lat, lon: at.lng } });
    map.on("click", (event) => pick(event.latlng));
    map.getContainer().addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === map.getContainer()) pick(map.getCenter());
    });
    // Leaflet focuses a map that is clicked, which a browser can take for the keyboard's doing.
    frame.addEventListener("pointerdown", () => frame.classList.add("pointed"), true);
    document.addEventListener("keydown", () => frame.classList.remove("pointed"));
    new ResizeObserver(() => frame.hidden || map.invalidateSize()).observe(frame);
  }

  /** Goes to where another map is. @param {MapView} other */
  follow({ map }) {
    const apart = map.project(map.getCenter()).distanceTo(map.project(this.map.getCenter()));
    if (map.getZoom() !== this.map.getZoom() || apart > 2)
      this.map.setView(map.getCenter(), map.getZoom(), { animate: false });
  }

  /**
   * @param {string | undefined} time of the picture; undefined if there is none
   * @param {string} text what the picture is, or why there is none
   * @param {boolean} [forecast]
   */
  showClock(time, text, forecast = false) {
    this.#part(".time").textContent = time ? zoned(time) : text;
    this.#part(".other-time").textContent = time
      ? [inOtherZone(time), distantDay(time)].filter(Boolean).join(" · ")
      : "";
    this.#part(".lead").textContent = time ? text : "";
    this.#part(".clock").classList.toggle("forecast", forecast);
  }

  /** @param {Place | undefined} place */
  showPlace(place) {
    if (place) this.#marker.setLatLng([place.lat, place.lon]).addTo(this.map);
    else this.#marker.remove();
  }

  /** @param {Area[]} areas the worst first @param {string | undefined} picked */
  showAreas(areas, picked) {
    this.#outlines.clearLayers();
    // The worst are drawn last, and so lie on top.
    const named = [...areas].reverse().map((area) => {
      const { name } = area.properties;
      const status = statusOf(area);
      const weight = (status === "alert" ? 2.5 : 1.3) + (name === picked ? 1.5 : 0);
      const halo = { className: "catchment-halo", weight: weight + 2, fill: false };
      L.geoJSON(area.geometry, { pane: "areas", interactive: false, style: halo }).addTo(
        this.#outlines,
      );
      const style = { className: `catchment status-${status}`, weight, fill: false };
      const shape = L.geoJSON(area.geometry, { pane: "areas", style }).addTo(this.#outlines);
      shape.bindTooltip(html("span", "", name), { sticky: true });
      return { name, status, bounds: shape.getBounds(), top: northernmost(area.geometry) };
    });
    this.#labels.setAreas(named.reverse());
  }

  /** @param {string} selector */
  #part(selector) {
    return /** @type {HTMLElement} */ (this.#frame.querySelector(selector));
  }
}

/** @param {Area["geometry"]} geometry @returns {L.LatLng} the middle of an edge, if that is level */
function northernmost({ type, coordinates }) {
  const points = type === "Polygon" ? coordinates.flat() : coordinates.flat(2);
  const north = points.reduce((most, [, lat]) => Math.max(most, lat), -90);
  const level = points.filter(([, lat]) => lat === north).map(([lon]) => L.latLng(north, lon));
  return L.latLngBounds(level).getCenter();
}
