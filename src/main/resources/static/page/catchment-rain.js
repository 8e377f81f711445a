// The rain over a catchment, as the place panel shows it.
import { alertsOf, alertText, outcomeText, ruleText } from "./alerts.js";
import { amount, percent } from "./format.js";
import { post } from "./service.js";
import { zoned } from "./times.js";

/** The share of a catchment from which its inflow or lack of cover is shown in the charts. */
const NOTABLE_SHARE = 0.05;

const MOST_OUTCOMES = 5;

/**
 * @param {Area} area
 * @param {AlertOutcome[]} outcomes of its alerts
 * @param {import("./place.js").Sources} sources
 * @returns {Promise<import("./place.js").Report>}
 */
export async function catchmentReport(area, outcomes, { scene, observed, members }) {
  const [rain, later] = await Promise.all([
    rainOf(area, scene, members),
    observed && rainOf(area, observed, 0),
  ]);
  const { reason, thresholds = [] } = area.properties;
  const last = rain.forecasts[rain.forecasts.length - 1];
  const notes = [
    ...alertsOf(area).map((alert) => `Alert: ${alertText(alert)}`),
    ...(reason && last.mm ? [reason] : []),
    ...(thresholds.length ? [`Thresholds: ${thresholds.map(ruleText).join("; ")}.`] : []),
    ...outcomes
      .filter(({ result }) => result !== "open")
      .slice(0, MOST_OUTCOMES)
      .map(outcomeText),
  ];
  if (!last.mm) return { summary: "The radar covers none of it.", notes };
  const fallen = rain.observed.mm?.mean ?? 0;
  return {
    summary: summary(rain, last, last.mm),
    notes,
    series: {
      what: "Mean rain",
      past: [{ minutes: 0, rate: rain.mmPerHour?.mean ?? null }],
      steps: rain.forecasts.map(({ leadMinutes, mmPerHour, totalMm, inflowShare }) => ({
        minutes: leadMinutes,
        rate: mmPerHour?.mean ?? 0,
        mm: totalMm?.mean ?? 0,
        rates: mmPerHour?.meanQuantiles,
        totals: totalMm?.meanQuantiles,
        inflow: inflowShare > NOTABLE_SHARE,
      })),
      later: (later?.forecasts ?? []).map(({ leadMinutes, mmPerHour, totalMm }) => ({
        minutes: leadMinutes,
        rate: mmPerHour?.mean ?? null,
        mm: totalMm?.mean ?? null,
      })),
      start: { minutes: rain.observed.mm ? -rain.observed.minutes : 0, mm: fallen },
      // A threshold with no duration is on this same total: the past hour and the forecast.
      thresholds: thresholds
        .filter(({ measure, minutes }) => measure === "meanMm" && !minutes)
        .map(({ threshold }) => threshold),
    },
  };
}

/** @param {Area} area @param {Scene} scene @param {number} members */
async function rainOf({ geometry }, scene, members) {
  const features = [{ type: "Feature", properties: {}, geometry }];
  const body = new Blob([JSON.stringify({ type: "FeatureCollection", features })]);
  /** @type {DrawnArea[]} */
  const [{ rain }] = await post(`page/scenes/${scene.id}/areas`, { members: members || "" }, body);
  return rain;
}

/** @param {CatchmentRain} rain @param {CatchmentStep} last @param {Amount} mm the last step's */
function summary({ uncoveredShare, observed }, last, mm) {
  const range = mm.meanQuantiles;
  return [
    observed.mm
      ? `${amount(observed.mm.mean)}\u00a0mm fell in ${Math.round(observed.minutes)} min.`
      : "",
    `Another ${amount(mm.mean)}\u00a0mm by ${zoned(last.validTime)}, locally ${amount(mm.max)}.`,
    range ? `Members: ${amount(range.p10)} to ${amount(range.p90)}.` : "",
    uncoveredShare >= 0.005 ? `${percent(uncoveredShare)} uncovered.` : "",
    last.inflowShare >= 0.005 ? `${percent(last.inflowShare)} inflow (shaded).` : "",
  ].join(" ");
}
