// A feed's storm cells as they are in the latest radar, with where they have been and are going.
import { html, part } from "./dom.js";
import { clock } from "./words.js";

const POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

export class CellLayer {
  #layer = L.layerGroup();

  /** @param {L.Map} map */
  constructor(map) {
    map.createPane("cells").style.zIndex = "455";
    this.#layer.addTo(map);
  }

  /** @param {CellFeature[]} features */
  set(features) {
    this.#layer.clearLayers();
    part("cells-key").hidden = !features.length;
    for (const { geometry, properties } of features) {
      const shape = L.geoJSON(geometry, {
        pane: "cells",
        interactive: properties.kind === "cell",
        style: { className: `storm storm-${properties.kind}`, fillOpacity: 0 },
      }).addTo(this.#layer);
      if (properties.kind === "cell")
        shape.bindTooltip(() => describe(properties), { sticky: true });
    }
  }
}

/** @param {StormCell} cell */
function describe({ firstSeen, areaKm2, maxDbz, kmPerHour, bearing, cutOff }) {
  const way =
    bearing === null || kmPerHour < 1
      ? "Standing still"
      : `Moving ${POINTS[Math.round(bearing / 45) % 8]} at ${Math.round(kmPerHour)} km/h`;
  return html(
    "div",
    "",
    html("b", "", `${Math.round(maxDbz)} dBZ, ${Math.round(areaKm2)} km²`),
    html("div", "", way),
    html("div", "", `Followed since ${clock(firstSeen)}`),
    html("div", "", cutOff ? "Part of it may be beyond the radar" : ""),
  );
}
