// What describes the picture: its legend, badges, warnings, origin and downloads.
import { html, part } from "./dom.js";
import { counted } from "./format.js";
import { address } from "./service.js";
import { age, clock, dated, zoned } from "./times.js";

/** @param {import("./stage.js").Shown[]} shown two maps of one quantity share their scale */
export function showLegend(shown) {
  const distinct = shown.filter(({ layer }, at) => !at || layer.title !== shown[0].layer.title);
  part("scales").replaceChildren(
    ...distinct.map(({ scene, layer, legend }, at) => {
      const bands = legend.bands.map(({ from, colour }) => {
        const text = `${layer.isChance ? Math.round(100 * from) : from}`;
        const band = html("li", "", html("span", "", text));
        band.style.borderColor = colour;
        return band;
      });
      const title = layer.title.replace("{start}", clock(scene.referenceTime));
      const heading = html("strong", "", at ? `Observed: ${title}` : title);
      return html("div", "scale", heading, html("ol", "", ...bands));
    }),
  );
}

/** @param {string[]} notes */
export function showNotes(notes) {
  part("notes").hidden = !notes.length;
  part("warnings").replaceChildren(...notes.map((text) => html("li", "", text)));
}

/** @param {Scene | undefined} scene @param {import("./service.js").Query} layer the query of its tiles */
export function showDownloads(scene, layer) {
  // A file has its own flag for inflow, and holds all members.
  const query = { ...layer, inflow: "", smooth: "", member: "" };
  const members = "member" in layer && scene ? { members: scene.members } : undefined;
  for (const link of part("downloads").querySelectorAll("a")) {
    const format = link.dataset.format ?? "";
    if (scene)
      link.href = address(`page/scenes/${scene.id}/download`, { ...query, ...members, format });
    else link.removeAttribute("href");
  }
}

/** @param {Scene | undefined} scene */
export function showFacts(scene) {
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
  const drawn = scene.membersStored ? "stored with the run" : "drawn when they are shown";
  return {
    Radar: dated(scene.referenceTime),
    Method: scene.method + model,
    Members: scene.members ? `${scene.members}, ${drawn}` : "none",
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
 * @param {boolean} state.earlier whether the scene is a feed's earlier run
 * @param {FeedStatus | undefined} state.status a feed's
 * @param {boolean} state.lost whether the feed cannot be reached
 * @param {number} state.notes how many warnings there are
 */
export function showBadges({ scene, sample, earlier, status, lost, notes }) {
  const badges = [];
  if (sample) badges.push(badge("caution", "Simulated storm: not real weather"));
  if (scene?.modelSimulated) badges.push(badge("caution", "Model trained on simulated storms"));
  if (scene && earlier) badges.push(badge("caution", `Earlier run: ${clock(scene.referenceTime)}`));
  if (lost) {
    badges.push(badge("danger", "The feed does not answer: not current"));
  } else if (status && (status.stale || !earlier)) {
    const old =
      status.ageSeconds === null ? "no nowcast yet" : `radar ${age(status.ageSeconds)} old`;
    badges.push(status.stale ? badge("danger", `Stale: ${old}`) : badge("", `Live: ${old}`));
  } else if (scene && !sample && !status) {
    badges.push(badge("", `Your files: radar of ${zoned(scene.referenceTime)}`));
  }
  if (status?.alerts) badges.push(badge("danger", counted(status.alerts, "alert"), "areas-panel"));
  if (notes) badges.push(badge("caution", counted(notes, "note"), "notes"));
  document.title = [
    status?.alerts ? `(${status.alerts})` : "",
    lost || status?.stale ? "Stale:" : "",
    status ? `${status.name} ·` : "",
    "Echocast",
  ].join(" ");
  // Update only on a real change, because a screen reader announces every update.
  if (part("badges").textContent !== badges.map((one) => one.textContent).join("")) {
    part("badges").replaceChildren(...badges);
  }
}

/** @param {string} kind @param {string} text @param {string} [panel] the one that it leads to */
function badge(kind, text, panel) {
  const element = html(panel ? "button" : "span", `badge ${kind}`, text);
  if (panel) element.addEventListener("click", () => part(panel).scrollIntoView());
  return element;
}
