// The controls that choose the nowcast: its radar, its method, and a feed's run.
import { part, select } from "./dom.js";
import { keep, opened } from "./page-address.js";
import { get, post } from "./service.js";
import { age, clock, minutesBetween } from "./times.js";

const FEED = "feed:";
const [source, method, run] = ["source", "method", "run"].map(select);

/** The scene that holds the user's files. */
let uploadId = "none";

/** @returns {string} the chosen feed's name; empty for the sample or the user's files */
export const feedName = () =>
  source.value.startsWith(FEED) ? source.value.slice(FEED.length) : "";

export const isSample = () => source.value === "sample";
export const isUpload = () => source.value === "upload";

/** Fills the lists, and chooses what the address names, or else the first feed with a nowcast. */
export async function offerSources() {
  /** @type {[{ name: string, ready: boolean }[], FeedStatus[]]} */
  const [methods, feeds] = await Promise.all([get("methods"), listFeeds()]);
  for (const { name, ready } of methods)
    method.add(Object.assign(new Option(name, name), { disabled: !ready }));
  const first = opened.has("sample") ? undefined : feeds.find((status) => status.run);
  const wanted = opened.get("feed") || first?.name;
  if (wanted) source.value = offer(source, FEED + wanted, wanted);
  const time = opened.get("run") ?? "";
  if (wanted && !Number.isNaN(Date.parse(time))) run.value = offer(run, time, clock(time));
  source.addEventListener("focus", listFeeds);
}

/** @param {() => void} onSource @param {() => void} onRun for another run or method of the same radar */
export function watchSources(onSource, onRun) {
  source.addEventListener("change", () => {
    run.length = 1;
    keep({ sample: isSample() ? "1" : "" });
    onSource();
  });
  for (const control of [method, run]) control.addEventListener("change", onRun);
}

export function chooseUpload() {
  source.value = offer(source, "upload", "Your files");
  uploadId = "none";
  run.length = 1;
}

/** Lists the chosen feed's earlier runs, the newest first. */
export async function offerRuns() {
  const name = feedName();
  /** @type {{ referenceTime: string }[]} */
  const runs = name ? await get(`feeds/${encodeURIComponent(name)}/runs`) : [];
  if (name !== feedName()) return;
  const [latest, ...earlier] = runs.map(({ referenceTime }) => referenceTime).reverse();
  const chosen = run.value;
  run.length = 1;
  for (const time of earlier)
    offer(run, time, `${clock(time)} (−${age(60 * minutesBetween(time, latest))})`);
  if (chosen) run.value = offer(run, chosen, clock(chosen));
  part("run-label").hidden = run.length === 1;
}

/**
 * Makes or fetches the chosen nowcast.
 *
 * @param {import("./files.js").Upload} [upload]
 * @returns {Promise<{ scene: Scene, observed?: Scene }>} with an earlier run, what was then observed
 */
export async function openScenes(upload) {
  const query = { method: method.value };
  keep({ feed: feedName(), run: run.value });
  if (feedName()) {
    const path = `page/feeds/${encodeURIComponent(feedName())}`;
    const time = run.value;
    const [scene, observed] = await Promise.all([
      get(path, { ...query, time }),
      time ? get(`${path}/observed`, { time }) : undefined,
    ]);
    return { scene, observed };
  }
  if (isSample()) return { scene: await post("page/sample", query) };
  /** @type {Scene} */
  const scene = upload
    ? await post("page/uploads", { ...query, ...upload.query }, upload.body)
    : await post(`page/uploads/${uploadId}`, query);
  return { scene };
}

/** Remembers the scene that holds the user's files. @param {Scene} scene */
export function rememberUpload(scene) {
  if (isUpload()) uploadId = scene.id;
}

async function listFeeds() {
  /** @type {FeedStatus[]} */
  const feeds = await get("feeds").catch(() => []);
  for (const { name } of feeds) offer(source, FEED + name, name);
  return feeds;
}

/** @param {HTMLSelectElement} list @param {string} value @param {string} label @returns the value */
function offer(list, value, label) {
  if (![...list.options].some((option) => option.value === value))
    list.add(new Option(label, value));
  return value;
}
