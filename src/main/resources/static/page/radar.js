// The radar on the map: its pictures, the edge of its grid, and the motion arrows.
import { svg } from "./dom.js";
import { address } from "./service.js";

/** The colour that pictures give to cells with no data. */
const UNCOVERED = { fillColor: "#70757a", fillOpacity: 110 / 255 };

/** Arrows keep at least this many pixels apart. */
const ARROW_SPACING = 44;

export class RadarLayer {
  #map;
  #canvas = document.createElement("canvas");
  #grid = L.layerGroup();
  #arrows = L.layerGroup();
  /** @type {Scene | undefined} */
  #scene;
  /** @type {import("./service.js").Query} */
  #query = {};
  /** @type {Map<string, Promise<HTMLImageElement>>} */
  #pictures = new Map();

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    this.#canvas.id = "radar";
    this.#grid.addTo(map);
    map.on("zoomend", () => this.#drawArrows());
  }

  /**
   * @param {Scene | undefined} scene
   * @param {import("./service.js").Query} query the product and its colours
   */
  set(scene, query) {
    const before = this.#scene;
    this.#scene = scene;
    this.#query = query;
    this.#pictures.clear();
    this.#drawArrows();
    if (JSON.stringify(scene?.outline) === JSON.stringify(before?.outline)) return;
    this.#grid.clearLayers();
    this.#canvas.width = 0;
    if (!scene) return;
    const { west, south, east, north } = scene.extent;
    const bounds = L.latLngBounds([south, west], [north, east]);
    const outline = scene.outline.map(({ lat, lon }) => L.latLng(lat, lon));
    const world = [
      [-89, -720],
      [89, -720],
      [89, 720],
      [-89, 720],
    ].map(([lat, lon]) => L.latLng(lat, lon));
    // This layer places any element, not only SVG.
    L.svgOverlay(/** @type {SVGElement} */ (/** @type {unknown} */ (this.#canvas)), bounds).addTo(
      this.#grid,
    );
    L.polygon([world, outline], {
      ...UNCOVERED,
      color: "#4d5b68",
      weight: 1,
      interactive: false,
    }).addTo(this.#grid);
    this.#map.fitBounds(bounds, { padding: [14, 14], animate: false });
  }

  /** @param {boolean} shown */
  showArrows(shown) {
    if (shown) this.#arrows.addTo(this.#map);
    else this.#arrows.remove();
  }

  /**
   * Fetches a moment's pictures.
   *
   * @param {Moment} moment
   * @param {boolean} withInflow
   * @returns {Promise<() => void>} what draws them
   */
  async prepare(moment, withInflow) {
    const [values, inflow] = await Promise.all([
      this.#picture("frames", moment),
      withInflow && moment.minutes > 0 ? this.#picture("inflow", moment) : undefined,
    ]);
    return () => {
      this.#canvas.width = values.naturalWidth;
      this.#canvas.height = values.naturalHeight;
      const pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
      if (inflow) hatch(pen, inflow, this.#canvas.width / Math.max(this.#canvas.clientWidth, 1));
      pen.globalCompositeOperation = "destination-over";
      pen.drawImage(values, 0, 0);
    };
  }

  /** @param {string} kind @param {Moment} moment */
  #picture(kind, moment) {
    const url = address(`page/scenes/${this.#scene?.id}/${kind}/${moment.index}.png`, this.#query);
    let picture = this.#pictures.get(url);
    if (!picture) {
      picture = new Promise((resolve, reject) => {
        const image = new Image();
        image.onload = () => resolve(image);
        image.onerror = () => {
          this.#pictures.delete(url);
          reject(new Error("A picture could not be loaded, so the loop has stopped."));
        };
        image.src = url;
      });
      this.#pictures.set(url, picture);
    }
    return picture;
  }

  #drawArrows() {
    this.#arrows.clearLayers();
    /** @type {L.Point[]} */
    const drawn = [];
    for (const { place, kmPerHour, bearing } of this.#scene?.arrows ?? []) {
      const position = L.latLng(place.lat, place.lon);
      const pixel = this.#map.project(position, this.#map.getZoom());
      if (kmPerHour < 1 || drawn.some((other) => other.distanceTo(pixel) < ARROW_SPACING)) continue;
      drawn.push(pixel);
      const half = Math.min(20, 4 + kmPerHour / 5);
      const path = {
        d: `M0 ${half}V${-half}m-3.5 5.5 3.5-5.5 3.5 5.5`,
        transform: `rotate(${bearing})`,
      };
      const holder = document.createElement("div");
      holder.append(
        svg(
          "svg",
          { width: 1, height: 1 },
          svg("path", { ...path, class: "halo" }),
          svg("path", { ...path, class: "shaft" }),
        ),
      );
      const icon = L.divIcon({ html: holder, className: "arrow", iconSize: [0, 0] });
      L.marker(position, { icon, interactive: false, keyboard: false }).addTo(this.#arrows);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {HTMLImageElement} mask
 * @param {number} scale canvas pixels in a screen pixel
 */
function hatch(pen, mask, scale) {
  const { width, height } = pen.canvas;
  pen.fillStyle = "#8a94a01f";
  pen.fillRect(0, 0, width, height);
  pen.strokeStyle = "#3c465278";
  pen.lineWidth = Math.max(0.8, scale);
  for (let x = 0; x < width + height; x += Math.max(5, 11 * scale)) {
    pen.moveTo(x, 0);
    pen.lineTo(x - height, height);
  }
  pen.stroke();
  pen.globalCompositeOperation = "destination-in";
  pen.drawImage(mask, 0, 0, width, height);
}
