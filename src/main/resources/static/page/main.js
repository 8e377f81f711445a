// Ties the controls to the maps and the panels.
import { showBadges, showFacts, showNotes } from "./about.js";
import { Catchments } from "./catchments.js";
import { checkbox, isNarrow, part } from "./dom.js";
import { follow } from "./feed.js";
import { acceptFiles } from "./files.js";
import { usesMembers, watchLayer } from "./layer-choice.js";
import { keep, opened, openedPlace, placeText, restoreControls } from "./page-address.js";
import { PlacePanel } from "./place.js";
import { dismissProblem, fail } from "./problem.js";
import { Search } from "./search.js";
import { get, Turns } from "./service.js";
import { SkillPanel } from "./skill.js";
import * as sources from "./sources.js";
import { Stage } from "./stage.js";

const RETRY_MS = 5000;

/** A place that was searched for is shown at this zoom, or closer. */
const PLACE_ZOOM = 9;

/** @type {Settings} */
const settings = await Promise.all([get("page/settings"), sources.offerSources()]).then(
  ([loaded]) => loaded,
  (error) => {
    fail(error);
    throw error;
  },
);
// A tile server has its own towns and lines.
for (const id of settings.tiles ? ["show-towns", "show-rivers", "show-borders"] : [])
  checkbox(id).defaultChecked = false;
restoreControls();

const place = new PlacePanel(fail);
const skill = new SkillPanel();
const catchments = new Catchments(showChoice, (catchment) => goTo({ catchment }), fail);
const stage = new Stage(settings, {
  onPick: pick,
  onMoment: (moment) => place.follow(moment),
  fail,
  failLoop,
});
const turns = { scene: new Turns(), cells: new Turns() };

/** @type {{ scene?: Scene, observed?: Scene }} */
let scenes = {};
/** @type {{ status?: FeedStatus, lost: boolean, stop: () => void } | undefined} */
let feed;
/** @type {Choice} */
let choice = {
  place: openedPlace("place"),
  name: opened.get("name") ?? undefined,
  catchment: opened.get("catchment") ?? undefined,
};
/** @type {string[]} */
let notes = [];
let ensembleShown = false;

/**
 * Reports a failure and retries later: the service may have restarted or dropped the scene, and
 * nobody may be there to reload the page.
 * @param {unknown} error
 */
function failLoop(error) {
  const failed = scenes;
  fail(error);
  setTimeout(() => scenes === failed && !sources.isUpload() && void open(), RETRY_MS);
}

function updateBadges() {
  showBadges({
    scene: scenes.scene,
    sample: sources.isSample(),
    earlier: Boolean(scenes.observed),
    status: feed?.status,
    lost: feed?.lost ?? false,
    notes: notes.length,
  });
}

/** Shows the chosen nowcast. @param {import("./files.js").Upload} [upload] */
async function open(upload) {
  const isLatest = turns.scene.take();
  document.body.classList.add("busy");
  dismissProblem();
  const made = await sources.openScenes(upload).catch((error) => void (isLatest() && fail(error)));
  if (!isLatest()) return;
  document.body.classList.remove("busy");
  if (made) sources.rememberUpload(made.scene);
  show(made ?? {}, "No nowcast");
  sources.offerRuns().catch(fail);
}

/** @param {typeof scenes} next @param {string} absent what to say if there is no scene */
function show(next, absent) {
  scenes = next;
  if (!scenes.scene) stage.clear(absent);
  showFacts(scenes.scene);
  showChoice();
  showLayer().catch(failLoop);
  showCells().catch(fail);
  if (!feed?.lost) catchments.load(feed?.status, scenes.scene).catch(fail);
}

async function showLayer() {
  updateBadges();
  const shown = scenes.scene && (await stage.show(scenes.scene, scenes.observed));
  if (scenes.scene && !shown) return;
  notes = [...new Set([...(feed?.status?.problems ?? []), ...(shown?.legend.warnings ?? [])])];
  showNotes(notes);
  updateBadges();
  if (shown && usesMembers(shown.layer) !== ensembleShown) {
    ensembleShown = !ensembleShown;
    showChoice();
  }
}

async function showCells() {
  const isLatest = turns.cells.take();
  part("cells-label").hidden = !feed;
  /** @type {{ features: CellFeature[] }} */
  let cells = { features: [] };
  try {
    if (feed && scenes.scene && !scenes.observed && checkbox("show-cells").checked)
      cells = await get(`feeds/${encodeURIComponent(sources.feedName())}/cells`);
  } finally {
    // This also runs after a failure, so that an earlier run's cells are not mistaken for this
    // run's.
    if (isLatest()) stage.cells.set(cells.features);
  }
}

/** @returns {Promise<void>} once the panel is filled */
function showChoice() {
  stage.mark(catchments.areas, choice);
  const area = catchments.find(choice.catchment);
  const outcomes = catchments.outcomes(choice.catchment);
  const { scene, observed } = scenes;
  return place.show({ choice, area, outcomes, scene, observed, ensembleShown }).catch(fail);
}

/** @param {Choice} picked */
function pick(picked) {
  choice = picked;
  keep({
    place: choice.place ? placeText(choice.place) : "",
    name: choice.name ?? "",
    catchment: choice.catchment ?? "",
  });
  // On a phone that would take the map out of view.
  void showChoice().then(
    () => isNarrow() || part("place-panel").scrollIntoView({ block: "nearest" }),
  );
}

/** Picks a place or a catchment, and moves the map there. @param {Choice} found */
function goTo(found) {
  const area = catchments.find(found.catchment);
  if (area) stage.map.fitBounds(L.geoJSON(area.geometry).getBounds().pad(0.8), { maxZoom: 12 });
  if (found.place) {
    // A grid across the date line has longitudes beyond 180.
    const { west, east } = scenes.scene?.extent ?? { west: 0, east: 0 };
    found.place.lon -= 360 * Math.round((found.place.lon - (west + east) / 2) / 360);
    const zoom = Math.max(stage.map.getZoom(), PLACE_ZOOM);
    stage.map.setView([found.place.lat, found.place.lon], zoom);
  }
  pick(found);
  scrollTo(0, 0);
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
    if (!scenes.scene) stage.clear("No nowcast");
    catchments.doubt("The feed does not answer.");
    return;
  }
  skill.set(status.skill);
  /** @param {FeedStatus | undefined} one */
  const state = (one) => JSON.stringify([one?.run, one?.stale, one?.problems]);
  const failed = status.run && !scenes.scene && !document.body.classList.contains("busy");
  if (lost || failed || state(status) !== state(before)) void open();
  else if (status.areas || before?.areas) catchments.load(status, scenes.scene).catch(fail);
}

/** @param {import("./files.js").Upload} [upload] */
function changeSource(upload) {
  const name = sources.feedName();
  feed?.stop();
  feed = name ? { lost: false, stop: follow(name, onFeedStatus) } : undefined;
  turns.scene.take();
  skill.set(undefined);
  part("run-label").hidden = true;
  document.body.classList.add("busy");
  show({}, "Loading");
  if (!feed) void open(upload);
}

sources.watchSources(
  () => {
    pick({});
    changeSource();
  },
  () => open(),
);
watchLayer(() => showLayer().catch(failLoop));
checkbox("show-cells").addEventListener("change", () => showCells().catch(fail));
checkbox("utc").addEventListener("change", () => {
  catchments.list();
  skill.set(feed?.status?.skill);
  sources.offerRuns().catch(fail);
  show(scenes, "No nowcast");
});
new Search(
  () => ({
    catchments: catchments.areas.map(({ properties }) => properties.name),
    box: scenes.scene?.extent ?? { west: -180, south: -90, east: 180, north: 90 },
  }),
  goTo,
  fail,
);
acceptFiles(
  (upload) => {
    sources.chooseUpload();
    pick({});
    changeSource(upload);
  },
  (file) => {
    dismissProblem();
    catchments.add(file);
    catchments.load(feed?.status, scenes.scene).catch(fail);
  },
);
changeSource();
