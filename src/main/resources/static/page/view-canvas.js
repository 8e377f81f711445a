// A canvas that lies over the part of the map in view, and stays in its place as the map moves.

/** Pixels beyond each side of the map, so that a short drag shows no edge. */
const MARGIN = 48;

/** More device pixels than this for each CSS pixel cost memory, and are hardly seen. */
const MOST_DENSITY = 2;

/** What is in view at one moment. Pixels count from the world's north-west corner. */
export class View {
  /** @param {L.Map} map */
  constructor(map) {
    const margin = L.point(MARGIN, MARGIN);
    this.zoom = map.getZoom();
    /** The world's width in pixels. */
    this.world = 256 * 2 ** this.zoom;
    this.density = Math.min(devicePixelRatio, MOST_DENSITY);
    this.origin = map.getPixelBounds().getTopLeft().round().subtract(margin);
    this.size = map.getSize().add(margin).add(margin);
    this.bounds = L.latLngBounds(
      map.unproject(this.origin),
      map.unproject(this.origin.add(this.size)),
    );
    /** @type {BoundingBox} */
    this.box = {
      west: this.bounds.getWest(),
      south: this.bounds.getSouth(),
      east: this.bounds.getEast(),
      north: this.bounds.getNorth(),
    };
  }
}

/** @param {number} lon @returns {number} from 0 at 180° W to 1 at 180° E */
export const worldX = (lon) => lon / 360 + 0.5;

/** @param {number} lat @returns {number} from 0 at the map's northern edge to 1 at its southern */
export const worldY = (lat) =>
  0.5 - Math.asinh(Math.tan((Math.max(-89, Math.min(89, lat)) * Math.PI) / 180)) / (2 * Math.PI);

export class ViewCanvas {
  #canvas = document.createElement("canvas");
  #overlay;

  /** @param {L.Map} map @param {string} name of its pane and its class @param {number} zIndex */
  constructor(map, name, zIndex) {
    map.createPane(name).style.zIndex = `${zIndex}`;
    this.#canvas.className = name;
    // This layer places any element, not only SVG.
    const element = /** @type {SVGElement} */ (/** @type {unknown} */ (this.#canvas));
    this.#overlay = L.svgOverlay(element, map.getBounds(), { pane: name }).addTo(map);
  }

  /** Empties the canvas and lays it over a view. @param {View} view @returns its pen, in CSS pixels */
  begin(view) {
    const { x, y } = view.size.multiplyBy(view.density).round();
    if (this.#canvas.width !== x || this.#canvas.height !== y) {
      this.#canvas.width = x;
      this.#canvas.height = y;
    }
    this.#overlay.setBounds(view.bounds);
    const pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
    pen.resetTransform();
    pen.clearRect(0, 0, x, y);
    pen.scale(view.density, view.density);
    return pen;
  }
}
