// The panels that describe the picture: its legend, warnings, origin and downloads.
import { html, part } from "./dom.js";
import { address } from "./service.js";
import { age, dated } from "./words.js";

/**
 * @param {Legend | undefined} legend
 * @param {{ product: string, threshold: string }} query
 * @param {string[]} problems a feed's
 */
export function showLegend(legend, { product, threshold }, problems) {
  /** @type {Record<string, string>} */
  const titles = {
    reflectivity: "Reflectivity, dBZ",
    "rain-rate": "Rain rate, mm/h",
    accumulation: "Rain since the latest radar, mm",
    probability: `Chance of ${threshold} dBZ or more, %`,
  };
  part("legend-title").textContent = titles[product];
  part("bands").replaceChildren(
    ...(legend?.bands ?? []).map(({ from, colour }) => {
      const band = html(
        "li",
        "",
        html("span", "", `${product === "probability" ? Math.round(100 * from) : from}`),
      );
      band.style.borderColor = colour;
      return band;
    }),
  );
  const notes = [...new Set([...problems, ...(legend?.warnings ?? [])])];
  part("notes").hidden = !notes.length;
  part("warnings").replaceChildren(...notes.map((text) => html("li", "", text)));
}

/** @param {Scene | undefined} scene @param {import("./service.js").Query} query */
export function showFacts(scene, query) {
  for (const link of part("downloads").querySelectorAll("a")) {
    if (scene)
      link.href = address(`page/scenes/${scene.id}/download`, {
        ...query,
        format: link.dataset.format ?? "",
      });
    else link.removeAttribute("href");
  }
  const rows = Object.entries(scene ? facts(scene) : {});
  part("facts").replaceChildren(
    ...rows.flatMap(([name, text]) => [html("dt", "", name), html("dd", "", text)]),
  );
}

/** @param {Scene} scene */
function facts(scene) {
  const speeds = scene.arrows.map((arrow) => arrow.kmPerHour).sort((a, b) => a - b);
  const model = scene.model
    ? `, model ${scene.model}${scene.modelSimulated ? " (simulated)" : ""}`
    : "";
  return {
    Radar: dated(scene.referenceTime),
    Method: scene.method + model,
    Grid: `${scene.columns} × ${scene.rows} at ${scene.cellKm.toFixed(1)} km, every ${scene.stepSeconds / 60} min`,
    Motion: speeds.length ? `about ${Math.round(speeds[speeds.length >> 1])} km/h` : "unknown",
    Wind: scene.nwp.u,
    Humidity: scene.nwp.rh,
  };
}

/**
 * @param {object} state
 * @param {Scene | undefined} state.scene
 * @param {boolean} state.sample
 * @param {FeedStatus | undefined} state.freshness a feed's
 * @param {boolean} state.lost whether the feed cannot be reached
 */
export function showBadges({ scene, sample, freshness, lost }) {
  const badges = [];
  if (sample) badges.push(html("span", "badge simulated", "Simulated storm: not real weather"));
  if (scene?.modelSimulated)
    badges.push(html("span", "badge simulated", "Model trained on simulated storms"));
  if (lost) {
    badges.push(html("span", "badge danger", "The feed does not answer: not current"));
  } else if (freshness) {
    const old =
      freshness.ageSeconds === null ? "no nowcast yet" : `radar ${age(freshness.ageSeconds)} old`;
    badges.push(
      html(
        "span",
        freshness.stale ? "badge danger" : "badge",
        `${freshness.stale ? "Stale" : "Live"}: ${old}`,
      ),
    );
  } else if (scene && !sample) {
    badges.push(html("span", "badge", `Your files: radar of ${dated(scene.referenceTime)}`));
  }
  // Update only on a real change, because a screen reader announces every update.
  if (part("badges").textContent !== badges.map((badge) => badge.textContent).join("")) {
    part("badges").replaceChildren(...badges);
  }
}
