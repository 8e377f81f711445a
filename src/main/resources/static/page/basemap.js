// The base map: land under the radar, and shores, rivers, borders and a graticule over it.
// basemap/README.md in the resources describes the blocks that they come in.
import { checkbox, html } from "./dom.js";
import { latitude, longitude, roundUp } from "./format.js";
import { get, Turns } from "./service.js";
import { View, ViewCanvas, worldX, worldY } from "./view-canvas.js";

const [WEST, SOUTH] = [-180, -60];
const LAND = "#fbfaf5";
const PROVINCES_FROM_ZOOM = 4.5;
const BLOCKS_KEPT = 40;

/**
 * A line or a ring, as worldX and worldY give positions.
 *
 * @typedef {object} Shape
 * @property {Float64Array} x
 * @property {Float64Array} y
 * @property {Uint8Array} alongEdge 1 where the stretch up to a point follows the block's edge
 * @property {L.Bounds} bounds
 *
 * @typedef {Record<BlockLayer, Shape[]>} Shapes
 * @typedef {{ shapes: Shapes, turns: number }} Placed a block, so many times round the world
 */

/** The blocks that were used last come last. @type {Map<string, Promise<Shapes>>} */
const blocks = new Map();

const [rivers, borders, graticule] = ["show-rivers", "show-borders", "show-graticule"].map(
  checkbox,
);

export class Basemap {
  #map;
  #settings;
  #land;
  #lines;
  #turns = new Turns();

  /** @param {L.Map} map @param {Settings} settings @param {(error: unknown) => void} fail */
  constructor(map, settings, fail) {
    this.#map = map;
    this.#settings = settings;
    this.#land = new ViewCanvas(map, "land", 190);
    this.#lines = new ViewCanvas(map, "lines", 420);
    map.attributionControl.addAttribution(settings.credit);
    if (settings.tiles) {
      const attribution = html("span", "", settings.attribution).innerHTML;
      L.tileLayer(settings.tiles, { attribution }).addTo(map);
    }
    const draw = () => this.#draw().catch(fail);
    map.on("moveend", draw);
    for (const option of [rivers, borders, graticule]) option.addEventListener("change", draw);
  }

  async #draw() {
    const isLatest = this.#turns.take();
    const view = new View(this.#map);
    const placed = await blocksIn(view, this.#settings.levels);
    if (!isLatest()) return;
    const ground = this.#land.begin(view);
    ground.fillStyle = LAND;
    ground.fill(path(view, placed, "land", true), "evenodd");
    const pen = this.#lines.begin(view);
    pen.lineJoin = "round";
    /** @param {Path2D} line @param {string} colour @param {number} width */
    const stroke = (line, colour, width) => {
      pen.strokeStyle = colour;
      pen.lineWidth = width;
      pen.stroke(line);
    };
    if (rivers.checked) stroke(path(view, placed, "rivers"), "#3d7fb899", view.zoom < 8 ? 0.7 : 1);
    if (borders.checked && view.zoom >= PROVINCES_FROM_ZOOM)
      stroke(path(view, placed, "provinces"), "#5c4a5e4d", 0.8);
    // A pale edge keeps a line visible over dark echo.
    const shores = path(view, placed, "land");
    stroke(shores, "#ffffff80", view.zoom < 6 ? 2 : 2.8);
    stroke(shores, "#1c2c3ce6", view.zoom < 6 ? 0.8 : 1);
    if (borders.checked) {
      const line = path(view, placed, "borders");
      stroke(line, "#ffffff70", 3);
      stroke(line, "#4a3550d0", 1.2);
    }
    if (graticule.checked) drawGraticule(pen, view, this.#map.getBounds());
  }
}

/** @param {View} view @param {Settings["levels"]} levels @returns {Promise<Placed[]>} */
function blocksIn({ box, world }, levels) {
  const level = levels.findIndex((one) => 360 / world >= one.leastDegreesPerPixel);
  const side = levels[level].degrees;
  const wanted = [];
  const firstRow = Math.max(0, Math.floor((box.south - SOUTH) / side));
  for (let row = firstRow; SOUTH + row * side < box.north; row++) {
    for (let at = Math.floor((box.west - WEST) / side); WEST + at * side < box.east; at++) {
      const turns = Math.floor((at * side) / 360);
      const name = `${level}/${at - (turns * 360) / side}/${row}`;
      wanted.push(block(name).then((shapes) => ({ shapes, turns })));
    }
  }
  return Promise.all(wanted);
}

/** @param {string} name */
function block(name) {
  const shapes = blocks.get(name) ?? get(`page/basemap/${name}.json`).then(decode);
  blocks.delete(name);
  blocks.set(name, shapes);
  shapes.catch(() => blocks.delete(name));
  if (blocks.size > BLOCKS_KEPT) blocks.delete([...blocks.keys()][0]);
  return shapes;
}

/** @param {BasemapBlock} stored @returns {Shapes} */
function decode({ west, south, degrees, steps, land, rivers, borders, provinces }) {
  /** @param {number[]} differences @returns {Shape} */
  const shape = (differences) => {
    const count = differences.length / 2;
    const [x, y] = [new Float64Array(count), new Float64Array(count)];
    const alongEdge = new Uint8Array(count);
    let [across, up, left, right, top, bottom] = [0, 0, 1, 0, 1, 0];
    for (let k = 0; k < count; k++) {
      const [east, north] = [differences[2 * k], differences[2 * k + 1]];
      across += east;
      up += north;
      x[k] = worldX(west + (across * degrees) / steps);
      y[k] = worldY(south + (up * degrees) / steps);
      alongEdge[k] = Number((!east && across % steps === 0) || (!north && up % steps === 0));
      [left, right] = [Math.min(left, x[k]), Math.max(right, x[k])];
      [top, bottom] = [Math.min(top, y[k]), Math.max(bottom, y[k])];
    }
    return { x, y, alongEdge, bounds: L.bounds([left, top], [right, bottom]) };
  };
  return {
    land: land.map(shape),
    rivers: rivers.map(shape),
    borders: borders.map(shape),
    provinces: provinces.map(shape),
  };
}

/**
 * @param {View} view
 * @param {Placed[]} placed
 * @param {BlockLayer} layer
 * @param {boolean} [toFill] if not, land is given as its shores
 */
function path({ origin, size, world }, placed, layer, toFill = false) {
  const result = new Path2D();
  for (const { shapes, turns } of placed) {
    const corner = origin.subtract([turns * world, 0]);
    const seen = L.bounds(corner.divideBy(world), corner.add(size).divideBy(world));
    for (const { x, y, alongEdge, bounds } of shapes[layer]) {
      if (!seen.intersects(bounds)) continue;
      for (let k = 0; k < x.length; k++) {
        const [right, down] = [x[k] * world - corner.x, y[k] * world - corner.y];
        if (k === 0 || (alongEdge[k] && layer === "land" && !toFill)) result.moveTo(right, down);
        else result.lineTo(right, down);
      }
    }
  }
  return result;
}

/** @param {CanvasRenderingContext2D} pen @param {View} view @param {L.LatLngBounds} visible */
function drawGraticule(pen, { box, origin, size, world }, visible) {
  const step = roundUp((110 * 360) / world);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  /** @param {number} lon */
  const x = (lon) => worldX(lon) * world - origin.x;
  /** @param {number} lat */
  const y = (lat) => worldY(lat) * world - origin.y;
  /** @param {string} text @param {number} right @param {number} down */
  const label = (text, right, down) => {
    pen.fillStyle = "#3d4a57";
    pen.strokeText(text, right, down);
    pen.fillText(text, right, down);
    pen.fillStyle = "#4d5b6840";
  };
  Object.assign(pen, { font: "11px sans-serif", strokeStyle: "#fffc", lineWidth: 3 });
  pen.fillStyle = "#4d5b6840";
  for (let lon = Math.ceil(box.west / step) * step; lon < box.east; lon += step) {
    pen.fillRect(x(lon) - 0.5, 0, 1, size.y);
    label(longitude(lon, decimals), x(lon) + 3, y(visible.getSouth()) - 30);
  }
  for (let lat = Math.ceil(box.south / step) * step; lat < box.north; lat += step) {
    pen.fillRect(0, y(lat) - 0.5, size.x, 1);
    label(latitude(lat, decimals), x(visible.getWest()) + 3, y(lat) - 3);
  }
}
