// The rain at a point, as the place panel shows it.
import { amount, wrapped } from "./format.js";
import { get } from "./service.js";
import { clock, minutesBetween, zoned } from "./times.js";

/** The lightest rain that the service counts, in mm/h. */
const RAINING = 0.1;

/**
 * @param {Place} place
 * @param {import("./place.js").Sources} sources
 * @returns {Promise<import("./place.js").Report>}
 */
export async function pointReport(place, { scene, observed, members }) {
  const query = { lat: place.lat, lon: wrapped(place.lon) };
  /** @type {[PointSeries, ObservedStep[]]} */
  const [point, later] = await Promise.all([
    get(`page/scenes/${scene.id}/point`, { ...query, members: members || "" }),
    observed ? get(`page/scenes/${observed.id}/observed-point`, query) : [],
  ]);
  if (!point.covered)
    return { summary: "The radar does not cover this place, so its rain is unknown.", notes: [] };
  const last = point.forecasts[point.forecasts.length - 1];
  const range = last.mmQuantiles
    ? ` Members: ${amount(last.mmQuantiles.p10)} to ${amount(last.mmQuantiles.p90)}\u00a0mm.`
    : "";
  const inflow = (/** @type {string} */ from) =>
    `From ${clock(from)} (shaded) the air comes from outside the radar's coverage, so the series is a guess.`;
  return {
    summary: timing(point, scene.referenceTime, Boolean(observed)) + range,
    notes: point.inflowFrom ? [inflow(point.inflowFrom)] : [],
    series: {
      what: "Rain",
      past: point.observed.map(({ time, mmPerHour }) => ({
        minutes: minutesBetween(scene.referenceTime, time),
        rate: mmPerHour,
      })),
      steps: point.forecasts.map((step) => ({
        minutes: step.leadMinutes,
        rate: step.mmPerHour,
        mm: step.mm,
        rates: step.mmPerHourQuantiles,
        totals: step.mmQuantiles,
        inflow: step.inflow,
      })),
      later: later.map((step) => ({
        minutes: step.leadMinutes,
        rate: step.mmPerHour,
        mm: step.mm,
      })),
      start: { minutes: 0, mm: 0 },
      thresholds: [],
    },
  };
}

/** @param {PointSeries} point @param {string} now @param {boolean} earlier whether "now" is past */
function timing({ rain, inflowFrom, forecasts }, now, earlier) {
  const last = forecasts[forecasts.length - 1];
  if (!rain) return `The best estimate has no rain before ${zoned(inflowFrom ?? last.validTime)}.`;
  const raining = earlier ? `Raining at ${clock(now)}` : "Raining now";
  const starts = rain.starts === now ? raining : `Rain starts at ${clock(rain.starts)}`;
  const end = rain.ends ?? last.validTime;
  const pauses = forecasts.some(
    ({ validTime, mmPerHour }) =>
      mmPerHour < RAINING &&
      minutesBetween(rain.starts, validTime) > 0 &&
      minutesBetween(validTime, end) > 0,
  );
  const lasts = `${pauses ? "comes and goes" : "lasts"} ${rain.ends ? "until" : "beyond"} ${zoned(end)}`;
  return `${starts}, peaks at ${clock(rain.peaks)} with ${amount(rain.peakMmPerHour)}\u00a0mm/h, and ${lasts}. In all ${amount(last.mm)}\u00a0mm.`;
}
