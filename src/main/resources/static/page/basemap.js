// The base map: the configured tiles, or else land, borders and a graticule.
import { html } from "./dom.js";
import { get } from "./service.js";
import { latitude, longitude, roundUp } from "./words.js";

/**
 * TopoJSON, whose polygons are lists of shared arcs.
 *
 * @typedef {{ type: "Polygon", arcs: number[][] } | { type: "MultiPolygon", arcs: number[][][] }} Shape
 * @typedef {object} Atlas
 * @property {{ scale: number[], translate: number[] }} transform
 * @property {number[][][]} arcs
 * @property {Record<"land" | "countries", { geometries: Shape[] }>} objects
 */

/**
 * @param {L.Map} map
 * @param {{ tiles: string, attribution: string }} settings
 * @param {HTMLInputElement} showBorders
 */
export async function addBasemap(map, settings, showBorders) {
  map.createPane("land").style.zIndex = "200";
  map.createPane("lines").style.zIndex = "420";
  if (settings.tiles) {
    const attribution = html("span", "", settings.attribution).innerHTML;
    L.tileLayer(settings.tiles, { attribution }).addTo(map);
    showBorders.parentElement?.remove();
    return;
  }
  addGraticule(map);
  /** @type {Atlas} */
  const atlas = await get("vendor/world-atlas-2.0.2/countries-50m.json");
  const arcs = atlas.arcs.map((arc) => decode(arc, atlas.transform));
  const rings = ringsOf(atlas.objects.land.geometries);
  const land = rings.map((ring) =>
    unbroken(ring.flatMap((arc) => (arc < 0 ? [...arcs[~arc]].reverse() : arcs[arc]))),
  );
  const coast = new Set(rings.flat().map(unsigned));
  const inland = new Set(ringsOf(atlas.objects.countries.geometries).flat().map(unsigned));
  const border = [...inland].filter((arc) => !coast.has(arc)).map((arc) => unbroken(arcs[arc]));

  const line = { pane: "lines", interactive: false, color: "#4d5b68", weight: 1 };
  L.polygon(repeated(land), {
    pane: "land",
    interactive: false,
    stroke: false,
    fillColor: "#fbfaf5",
    fillOpacity: 1,
  }).addTo(map);
  L.polyline(repeated(land), { ...line, className: "coast", attribution: "Natural Earth" }).addTo(
    map,
  );
  const borders = L.polyline(repeated(border), { ...line, dashArray: "5 3", opacity: 0.7 });
  const toggle = () => (showBorders.checked ? borders.addTo(map) : borders.remove());
  showBorders.addEventListener("change", toggle);
  toggle();
}

/** @param {number} arc a negative one runs backwards */
const unsigned = (arc) => (arc < 0 ? ~arc : arc);

/** @param {Shape[]} shapes */
const ringsOf = (shapes) =>
  shapes.flatMap((shape) => (shape.type === "Polygon" ? shape.arcs : shape.arcs.flat()));

/** @param {number[][]} arc @param {Atlas["transform"]} transform @returns {L.LatLngTuple[]} */
function decode(arc, { scale, translate }) {
  let [x, y] = [0, 0];
  return arc.map(([dx, dy]) => [
    (y += dy) * scale[1] + translate[1],
    (x += dx) * scale[0] + translate[0],
  ]);
}

/** @param {L.LatLngTuple[]} line @returns {L.LatLngTuple[]} with no jump at the date line */
function unbroken(line) {
  let last = line[0][1];
  return line.map(([lat, lon]) => [lat, (last = lon - 360 * Math.round((lon - last) / 360))]);
}

/** @param {L.LatLngTuple[][]} lines @returns {L.LatLngTuple[][]} with copies across the date line */
function repeated(lines) {
  return [-360, 0, 360].flatMap((turn) =>
    lines
      .filter((line) => line.some(([, lon]) => Math.abs(lon + turn) < 230))
      .map((line) => line.map(([lat, lon]) => /** @type {L.LatLngTuple} */ ([lat, lon + turn]))),
  );
}

/** @param {L.Map} map */
function addGraticule(map) {
  const layer = L.layerGroup().addTo(map);
  const style = { pane: "lines", interactive: false, color: "#4d5b68", weight: 1, opacity: 0.2 };
  /** @param {L.LatLngTuple} place @param {string} text @param {L.PointTuple} iconAnchor */
  const label = (place, text, iconAnchor) => {
    const icon = L.divIcon({ html: html("span", "", text), className: "degrees", iconAnchor });
    L.marker(place, { icon, pane: "lines", interactive: false, keyboard: false }).addTo(layer);
  };
  const draw = () => {
    const view = map.getBounds();
    const step = roundUp((110 * (view.getEast() - view.getWest())) / Math.max(map.getSize().x, 1));
    const decimals = Math.max(0, -Math.floor(Math.log10(step)));
    layer.clearLayers();
    for (let lon = Math.ceil(view.getWest() / step) * step; lon < view.getEast(); lon += step) {
      L.polyline(
        [
          [-85, lon],
          [85, lon],
        ],
        style,
      ).addTo(layer);
      label([view.getNorth(), lon], longitude(lon, decimals), [-3, -1]);
    }
    for (let lat = Math.ceil(view.getSouth() / step) * step; lat < view.getNorth(); lat += step) {
      L.polyline(
        [
          [lat, view.getWest() - 360],
          [lat, view.getEast() + 360],
        ],
        style,
      ).addTo(layer);
      label([lat, view.getWest()], latitude(lat, decimals), [-3, 15]);
    }
  };
  map.on("moveend", draw);
  draw();
}
