// The radar on the map. A time's tiles are all fetched before any is drawn, so that the picture
// never mixes two times. Whatever has no tile is grey, as no data is.
import { address, getBlob } from "./service.js";
import { View, ViewCanvas, worldX, worldY } from "./view-canvas.js";

/** The colour that tiles give to no data. map.css has it too. */
const NO_DATA = "#70757a6e";

const TILE_PIXELS = 512;
const TILES_KEPT = 1500;

/** @typedef {{ left: number, top: number, width: number, height: number }} Box */

export class RadarLayer {
  #map;
  #canvas;
  /** By address, the oldest first. @type {Map<string, Promise<Blob>>} */
  #tiles = new Map();
  /** @type {Map<string, AbortController>} */
  #loading = new Map();

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    this.#canvas = new ViewCanvas(map, "radar", 410);
    this.clear();
  }

  clear() {
    this.#paint(new View(this.#map), []);
  }

  /** Gives up the tiles that are on their way, so that they hold up no others. */
  cancel() {
    for (const [url, request] of this.#loading) {
      this.#tiles.delete(url);
      request.abort();
    }
    this.#loading.clear();
  }

  /**
   * Fetches the tiles in view.
   *
   * @param {Scene} scene
   * @param {import("./service.js").Query} query the product and the lead
   * @returns {Promise<() => Promise<() => void>>} what decodes them, and then gives what draws them
   */
  async fetch(scene, query) {
    const view = new View(this.#map);
    const tiles = await Promise.all(
      tilesIn(view, scene.extent).map(async ({ name, box }) => {
        const path = `page/scenes/${scene.id}/tiles/${name}.png`;
        return { box, file: await this.#tile(address(path, { ...query, size: TILE_PIXELS })) };
      }),
    );
    return async () => {
      const pictures = await Promise.all(
        tiles.map(async ({ box, file }) => ({ box, picture: await createImageBitmap(file) })),
      );
      return () => this.#paint(view, pictures);
    };
  }

  /** @param {View} view @param {{ box: Box, picture: ImageBitmap }[]} pictures */
  #paint(view, pictures) {
    const pen = this.#canvas.begin(view);
    pen.resetTransform();
    pen.fillStyle = NO_DATA;
    pen.fillRect(0, 0, pen.canvas.width, pen.canvas.height);
    for (const { box, picture } of pictures) {
      pen.clearRect(box.left, box.top, box.width, box.height);
      pen.drawImage(picture, box.left, box.top, box.width, box.height);
      picture.close();
    }
  }

  /** @param {string} url */
  #tile(url) {
    const known = this.#tiles.get(url);
    if (known) return known;
    const request = new AbortController();
    const tile = getBlob(url, request.signal);
    this.#tiles.set(url, tile);
    this.#loading.set(url, request);
    tile
      .catch(() => request.signal.aborted || this.#tiles.delete(url))
      .then(() => request.signal.aborted || this.#loading.delete(url));
    if (this.#tiles.size > TILES_KEPT) this.#tiles.delete(this.#tiles.keys().next().value ?? "");
    return tile;
  }
}

/**
 * The tiles in view that meet the grid, at about one of their pixels to the screen's.
 *
 * @param {View} view
 * @param {BoundingBox} grid
 * @returns {{ name: string, box: Box }[]} with their boxes in whole device pixels, so that they abut
 */
function tilesIn({ box, world, origin, density }, grid) {
  const zoom = Math.max(0, Math.round(Math.log2((world * Math.sqrt(density)) / TILE_PIXELS) + 0.2));
  const across = 2 ** zoom;
  /** @param {number} tile @param {number} start */
  const edge = (tile, start) => Math.round(((tile * world) / across - start) * density);
  const tiles = [];
  const lastX = across * worldX(Math.min(box.east, grid.east));
  const lastY = across * Math.min(1, worldY(Math.max(box.south, grid.south)));
  const firstY = Math.floor(across * Math.max(0, worldY(Math.min(box.north, grid.north))));
  for (let x = Math.floor(across * worldX(Math.max(box.west, grid.west))); x < lastX; x++) {
    for (let y = firstY; y < lastY; y++) {
      const [left, top] = [edge(x, origin.x), edge(y, origin.y)];
      const [width, height] = [edge(x + 1, origin.x) - left, edge(y + 1, origin.y) - top];
      const column = ((x % across) + across) % across;
      tiles.push({ name: `${zoom}/${column}/${y}`, box: { left, top, width, height } });
    }
  }
  return tiles;
}
