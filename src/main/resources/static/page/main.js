// Ties the controls to the map and the panels.
import { showBadges, showFacts, showLegend } from "./about.js";
import { AreaPanel } from "./areas.js";
import { addBasemap } from "./basemap.js";
import { CellLayer } from "./cells.js";
import { byId, part } from "./dom.js";
import { follow } from "./feed.js";
import { acceptFiles } from "./files.js";
import { PointPanel } from "./point.js";
import { RadarLayer } from "./radar.js";
import { get, post, Turns } from "./service.js";
import { SkillPanel } from "./skill.js";
import { Timeline } from "./timeline.js";

const FEED = "feed:";
const [source, method, product, threshold] = ["source", "method", "product", "threshold"].map(
  (id) => byId(id, HTMLSelectElement),
);
const [arrows, inflow, storms, colourBlind, borders] = [
  "show-arrows",
  "show-inflow",
  "show-cells",
  "colour-blind",
  "show-borders",
].map((id) => byId(id, HTMLInputElement));

const map = L.map("map", { zoomSnap: 0.1, zoomControl: false, minZoom: 2, maxZoom: 14 }).setView(
  [30, 0],
  2,
);
map.attributionControl.setPrefix("Leaflet");
L.control.zoom({ position: "topright" }).addTo(map);
L.control.scale({ imperial: false }).addTo(map);

const radar = new RadarLayer(map);
const point = new PointPanel(map, fail);
const areas = new AreaPanel(map);
const cells = new CellLayer(map);
const skill = new SkillPanel();
const timeline = new Timeline(async (moment) => {
  const draw = await radar.prepare(moment, inflow.checked);
  return () => {
    draw();
    point.follow(moment);
  };
}, failLoop);

const turns = { scene: new Turns(), product: new Turns(), areas: new Turns(), cells: new Turns() };
/** @type {Scene | undefined} */
let scene;
/** The scene that holds the user's files. */
let uploadId = "";
/** @type {Blob | undefined} */
let ownAreas;
/** @type {{ name: string, status?: FeedStatus, lost: boolean, stop: () => void } | undefined} */
let feed;

/** @param {unknown} error */
function fail(error) {
  part("problem").textContent = error instanceof Error ? error.message : `${error}`;
  part("problem").hidden = false;
}

/**
 * Reports a failure and retries later: the service may have restarted or dropped the scene, and
 * nobody may be there to reload the page.
 * @param {unknown} error
 */
function failLoop(error) {
  const failed = scene;
  fail(error);
  setTimeout(() => scene === failed && source.value !== "upload" && void open(), 5000);
}

function updateBadges() {
  showBadges({
    scene,
    sample: source.value === "sample",
    freshness: feed?.status,
    lost: feed?.lost ?? false,
  });
}

/** Makes the chosen radar's nowcast by the chosen method. @param {import("./files.js").Upload} [upload] */
async function open(upload) {
  const isLatest = turns.scene.take();
  const query = { method: method.value };
  document.body.classList.add("busy");
  part("problem").hidden = true;
  /** @type {Scene | undefined} */
  let made;
  try {
    if (upload) made = await post("page/uploads", { ...query, ...upload.query }, upload.body);
    else if (feed) made = await get(`page/feeds/${encodeURIComponent(feed.name)}`, query);
    else
      made = await post(
        source.value === "upload" ? `page/uploads/${uploadId}` : "page/sample",
        query,
      );
  } catch (error) {
    if (isLatest()) fail(error);
  }
  if (!isLatest()) return;
  document.body.classList.remove("busy");
  if (made && source.value === "upload") uploadId = made.id;
  // After a refusal the map is emptied, so that the old picture is not mistaken for the requested
  // one.
  await show(made);
}

/** @param {Scene | undefined} next */
async function show(next) {
  scene = next;
  updateBadges();
  await Promise.all(
    [showProduct(), point.set(scene), showAreas(), showCells()].map((work) => work.catch(fail)),
  );
}

async function showProduct() {
  const isLatest = turns.product.take();
  const shown = scene;
  const query = {
    product: product.value,
    threshold: product.value === "probability" ? threshold.value : "",
    palette: colourBlind.checked ? "colour-blind" : "",
  };
  part("threshold-label").hidden = !query.threshold;
  /** @type {Legend | undefined} */
  const legend = shown && (await get(`page/scenes/${shown.id}/legend`, query));
  if (!isLatest()) return;
  const hasPast = ["reflectivity", "rain-rate"].includes(query.product);
  radar.set(shown, query);
  showFacts(shown, query);
  await timeline.set(shown?.moments.filter((moment) => hasPast || moment.minutes > 0) ?? []);
  if (isLatest()) showLegend(legend, query, feed?.status?.problems ?? []);
}

async function showAreas() {
  const isLatest = turns.areas.take();
  const found = await Promise.all([
    feed ? feedAreas(feed.name) : [],
    scene && ownAreas ? oneOffAreas(scene, ownAreas) : [],
  ]);
  if (isLatest()) areas.set(found.flat());
}

async function showCells() {
  const isLatest = turns.cells.take();
  part("cells-label").hidden = !feed;
  /** @type {CellFeature[]} */
  let features = [];
  try {
    if (feed && scene && storms.checked) {
      /** @type {{ features: CellFeature[] }} */
      const collection = await get(`feeds/${encodeURIComponent(feed.name)}/cells`);
      features = collection.features;
    }
  } finally {
    // This also runs after a failure, so that an earlier run's cells are not mistaken for this
    // run's.
    if (isLatest()) cells.set(features);
  }
}

/** @param {string} name @returns {Promise<Area[]>} */
async function feedAreas(name) {
  /** @type {{ features: Area[] }} */
  const collection = await get(`feeds/${encodeURIComponent(name)}/areas`);
  return collection.features;
}

/** @param {Scene} shown @param {Blob} file @returns {Promise<Area[]>} */
async function oneOffAreas(shown, file) {
  /** @type {{ geometry: GeoJSON.Geometry, rain: CatchmentRain }[]} */
  const drawn = await post(`page/scenes/${shown.id}/areas`, {}, file).catch((error) => {
    if (ownAreas === file) ownAreas = undefined;
    fail(error);
    return [];
  });
  return drawn.map(({ geometry, rain }) => ({ geometry, properties: { name: rain.name, rain } }));
}

/** @param {FeedStatus | undefined} status */
function onFeedStatus(status) {
  if (!feed) return;
  const { status: before, lost } = feed;
  feed.lost = !status;
  feed.status = status ?? before;
  updateBadges();
  if (!status) {
    document.body.classList.remove("busy");
    areas.doubt("The feed does not answer.");
    return;
  }
  skill.set(status.skill);
  if (
    lost ||
    !before ||
    status.run !== before.run ||
    status.stale !== before.stale ||
    `${status.problems}` !== `${before.problems}`
  ) {
    void open();
  } else if (status.areas || before.areas) {
    showAreas().catch(fail);
  }
}

/** @param {import("./files.js").Upload} [upload] */
function changeSource(upload) {
  const name = source.value.startsWith(FEED) ? source.value.slice(FEED.length) : "";
  feed?.stop();
  feed = name ? { name, lost: false, stop: follow(name, onFeedStatus) } : undefined;
  history.replaceState(
    null,
    "",
    name ? `?${new URLSearchParams({ feed: name })}` : location.pathname,
  );
  turns.scene.take();
  skill.set(undefined);
  document.body.classList.add("busy");
  void show(undefined);
  if (!feed) void open(upload);
}

/** @param {string} value @param {string} label */
function offerSource(value, label) {
  if (![...source.options].some((option) => option.value === value))
    source.add(new Option(label, value));
}

async function listFeeds() {
  /** @type {FeedStatus[]} */
  const feeds = await get("feeds").catch(() => []);
  for (const { name } of feeds) offerSource(FEED + name, `Feed ${name}`);
  return feeds;
}

async function start() {
  /** @type {[{ tiles: string, attribution: string }, { name: string, ready: boolean }[], FeedStatus[]]} */
  const [settings, methods, feeds] = await Promise.all([
    get("page/settings"),
    get("methods"),
    listFeeds(),
  ]);
  for (const { name, ready } of methods)
    method.add(Object.assign(new Option(name, name), { disabled: !ready }));
  const wanted =
    new URLSearchParams(location.search).get("feed") ?? feeds.find((status) => status.run)?.name;
  if (wanted) {
    offerSource(FEED + wanted, `Feed ${wanted}`);
    source.value = FEED + wanted;
  }
  radar.showArrows(arrows.checked);
  changeSource();
  await addBasemap(map, settings, borders);
}

source.addEventListener("focus", listFeeds);
source.addEventListener("change", () => changeSource());
method.addEventListener("change", () => open());
for (const control of [product, threshold, colourBlind])
  control.addEventListener("change", () => showProduct().catch(fail));
arrows.addEventListener("change", () => radar.showArrows(arrows.checked));
inflow.addEventListener("change", () => timeline.redraw());
storms.addEventListener("change", () => showCells().catch(fail));
acceptFiles(
  (upload) => {
    offerSource("upload", "Your files");
    source.value = "upload";
    uploadId = "none";
    changeSource(upload);
  },
  (geoJson) => {
    ownAreas = geoJson;
    part("problem").hidden = true;
    showAreas().catch(fail);
  },
);
start().catch(fail);
