// The two charts of a place or a catchment: the rain rate and the total, with the members' range.
import { Chart } from "./chart.js";
import { html } from "./dom.js";
import { amount, roundUp } from "./format.js";
import { after, clock, zone } from "./times.js";

/**
 * Minutes count from the reference time, and null is no data.
 *
 * @typedef {{ minutes: number, rate: number | null, mm?: number | null }} Observation
 * @typedef {object} Step
 * @property {number} minutes
 * @property {number} rate in mm/h
 * @property {number} mm
 * @property {Quantiles} [rates]
 * @property {Quantiles} [totals]
 * @property {boolean} inflow
 *
 * @typedef {object} RainSeries
 * @property {string} what the rain is, such as "Mean rain"
 * @property {Observation[]} past
 * @property {Step[]} steps
 * @property {Observation[]} later what was observed at the times of an earlier nowcast's steps
 * @property {{ minutes: number, mm: number }} start the total's start, and its value at 0 minutes
 * @property {number[]} thresholds of the total
 */

/**
 * @param {RainSeries} series
 * @param {Scene} scene
 * @returns {{ elements: Element[], moveCursor: (minutes: number) => void }}
 */
export function rainCharts({ what, past, steps, later, start, thresholds }, scene) {
  const width = scene.stepSeconds / 60;
  /** @param {number} minutes */
  const at = (minutes) => clock(after(scene.referenceTime, minutes));
  const phase = -Number(at(0).slice(3));
  /** @param {string} title @param {(number | null | undefined)[]} values */
  const chart = (title, values) => {
    const top = roundUp(Math.max(1, ...values.map((value) => value ?? 0)), [1, 2, 3, 4, 6, 8]);
    const from = (past[0]?.minutes ?? 0) - width / 2;
    const to = steps[steps.length - 1].minutes + width / 2;
    const made = new Chart({ from, to, top, title, tick: at, phase });
    for (const { minutes } of steps.filter((step) => step.inflow))
      made.bar(minutes, width, top, "unknown", `${at(minutes)}: inflow`);
    return { made, top };
  };

  const { made: rate, top } = chart(
    `${what} rate in mm/h, by the time in ${zone(scene.referenceTime)}`,
    [
      ...[...past, ...steps, ...later].map((one) => one.rate),
      ...steps.map((step) => step.rates?.p90),
    ],
  );
  const { made: total } = chart(`${what} from ${at(start.minutes)} in mm`, [
    ...[...steps, ...later].map((one) => one.mm),
    ...steps.map((step) => step.totals?.p90),
    ...thresholds,
  ]);
  const hasRange = steps.every((step) => step.totals);
  if (hasRange) {
    rate.fan(steps.map(({ minutes, rates }) => [minutes, rates?.p10 ?? 0, rates?.p90 ?? 0]));
    rate.line(
      steps.map(({ minutes, rates }) => [minutes, rates?.p50 ?? null]),
      "median",
    );
    rate.line(
      steps.map((step) => [step.minutes, step.rate]),
      "nowcast",
    );
    const all = [{ minutes: 0, totals: { p10: start.mm, p50: start.mm, p90: start.mm } }, ...steps];
    total.fan(all.map(({ minutes, totals }) => [minutes, totals?.p10 ?? 0, totals?.p90 ?? 0]));
    total.line(
      all.map(({ minutes, totals }) => [minutes, totals?.p50 ?? null]),
      "median",
    );
  }
  for (const { minutes, rate: value } of past) {
    if (value === null) rate.bar(minutes, width, top, "unknown", `${at(minutes)}: no data`);
    else rate.bar(minutes, 0.7 * width, value, "observed", `${at(minutes)}: ${amount(value)} mm/h`);
  }
  for (const { minutes, rate: value, rates, inflow } of steps) {
    const hint = `${at(minutes)}: ${amount(value)} mm/h`;
    // Bars would hide the range, so over it they only carry the hint.
    if (rates)
      rate.bar(
        minutes,
        width,
        top,
        "hint",
        `${hint} (${amount(rates.p10)} to ${amount(rates.p90)})`,
      );
    else rate.bar(minutes, 0.7 * width, value, inflow ? "guess" : "forecast", hint);
  }
  /** @param {{ minutes: number, mm?: number | null }[]} points @returns {[number, number | null][]} */
  const totals = (points) =>
    [{ ...start, minutes: 0 }, ...points].map((one) => [one.minutes, one.mm ?? null]);
  total.line(totals(steps), "nowcast");
  for (const mm of thresholds)
    total.line(
      totals([{ minutes: steps[steps.length - 1].minutes }]).map(([minutes]) => [minutes, mm]),
      "threshold",
    );
  if (later.length) {
    rate.line(
      later.map((one) => [one.minutes, one.rate]),
      "later",
    );
    total.line(totals(later), "later");
  }

  const cursors = [rate, total].map((one) => {
    one.marker("now")(0);
    return one.marker("cursor");
  });
  const keys = [
    ["nowcast", "Best estimate"],
    ...(hasRange
      ? [
          ["median", "Median"],
          ["fan", "10 to 90 %"],
        ]
      : []),
    ...(later.length ? [["later", "Then observed"]] : []),
    ...(thresholds.length ? [["threshold", "Threshold"]] : []),
  ].map(([kind, text]) => html("span", "", html("i", kind), text));
  return {
    elements: [rate.element, total.element, html("div", "chart-keys", ...keys)],
    moveCursor: (minutes) => cursors.forEach((move) => move(minutes)),
  };
}
