// The list of catchments, the worst first, and the history of their alerts.
import { html, part } from "./dom.js";
import { amount, counted, percent } from "./format.js";
import { clock, zone } from "./times.js";

/** With more alerts than this, each catchment gets one line, so that all stay in view. */
const MOST_IN_FULL = 5;

const MOST_HISTORY_LINES = 100;

/** @type {Record<string, string>} */
const RESULTS = {
  hit: "Hit",
  miss: "Miss",
  "false-alarm": "False alarm",
  unverified: "Not verified",
  open: "Open",
};

/** @param {Area} area @returns {string} alert, unknown, clear, or none if it has no thresholds */
export const statusOf = ({ properties }) =>
  properties.status ?? (properties.rain?.uncoveredShare === 1 ? "unknown" : "none");

/**
 * Catchments with alerts come first, by how far the rain goes past the threshold. Then come those
 * whose alerts are only being held, the unknown ones, and the others by their rain.
 *
 * @param {Area[]} areas
 */
export function worstFirst(areas) {
  /** @param {Area} area @returns {[number, number]} */
  const rank = (area) => {
    const [worst] = alertsOf(area);
    if (worst) return [worst.belowSince ? 2 : 3, excess(worst)];
    const rain = area.properties.rain?.forecasts.at(-1)?.mm?.mean ?? 0;
    return [statusOf(area) === "unknown" ? 1 : 0, rain];
  };
  return [...areas].sort((a, b) => rank(b)[0] - rank(a)[0] || rank(b)[1] - rank(a)[1]);
}

/** @param {Area} area @returns {Alert[]} the worst first */
export const alertsOf = ({ properties }) =>
  [...(properties.alerts ?? [])].sort(
    (a, b) => Number(!b.belowSince) - Number(!a.belowSince) || excess(b) - excess(a),
  );

/** @param {Alert} alert */
const excess = ({ peak, threshold }) => peak / threshold;

/** @param {Area[]} areas the worst first @param {(catchment: string) => void} onPick */
export function showAreas(areas, onPick) {
  const alerted = areas.filter((area) => alertsOf(area).length);
  const unknown = areas.filter((area) => statusOf(area) === "unknown");
  const clear = areas.filter((area) => statusOf(area) === "clear");
  const inFull = alerted.flatMap(alertsOf).length <= MOST_IN_FULL;
  // A reason that they all share, such as a stale feed, is given once.
  const reasons = new Set(unknown.map(({ properties }) => properties.reason));
  const shared = unknown.length > 1 && reasons.size === 1 ? [...reasons][0] : undefined;
  /** @param {Area} area */
  const row = (area) => {
    const { name, reason, warnings = [] } = area.properties;
    const button = html("button", "", html("span", "", name), html("b", "", headline(area)));
    button.title = name;
    button.addEventListener("click", () => onPick(name));
    const lines = [
      ...(inFull ? alertsOf(area).map(alertText) : []),
      ...(reason && !shared ? [reason] : []),
      ...warnings,
    ];
    return html(
      "li",
      `status-${statusOf(area)}`,
      button,
      ...lines.map((one) => html("p", "", one)),
    );
  };
  const focused = document.activeElement?.closest("#areas-panel li")?.querySelector("span");
  const raised = alerted.length ? zone(alertsOf(alerted[0])[0].raisedAt) : "";
  part("areas-panel").hidden = !areas.length;
  part("areas-count").textContent = raised
    ? `${alerted.length} of ${areas.length} with alerts · ${raised}`
    : "";
  part("areas").replaceChildren(
    ...(shared ? [html("li", "status-unknown", html("p", "", `Unknown: ${shared}`))] : []),
    ...areas.filter((area) => statusOf(area) !== "clear").map(row),
  );
  part("clear-panel").hidden = !clear.length;
  part("clear-count").textContent = `${clear.length} with no alert`;
  part("clear-areas").replaceChildren(...clear.map(row));
  // A new run must not take the keyboard's focus from the list.
  for (const button of part("areas-panel").querySelectorAll("button"))
    if (button.firstChild?.textContent === focused?.textContent)
      button.focus({ preventScroll: true });
}

/** @param {Area} area */
function headline(area) {
  const [worst] = alertsOf(area);
  if (worst?.belowSince) return `Under ${worst.threshold} since ${clock(worst.belowSince)}`;
  if (worst) {
    const when = worst.observed ? "passed" : `at ${clock(worst.passedAt)}`;
    return `${worst.threshold} ${units(worst)} ${when}, up to ${amount(worst.peak)}`;
  }
  const mm = area.properties.rain?.forecasts.at(-1)?.mm;
  return statusOf(area) === "unknown" || !mm ? "Unknown" : `${amount(mm.mean)} mm to come`;
}

/** @param {Rule} rule */
const units = ({ measure }) => (measure.endsWith("PerHour") ? "mm/h" : "mm");

/** @param {Rule} rule */
const measured = (rule) =>
  `${rule.measure.startsWith("mean") ? "Mean" : "Highest"} ${units(rule) === "mm" ? "rain" : "rate"}`;

/** @param {Rule} rule */
const level = (rule) =>
  `${rule.threshold}\u00a0${units(rule)}${rule.minutes ? ` in ${rule.minutes}\u00a0min` : ""}`;

/** @param {Rule} rule */
export const ruleText = (rule) => `${measured(rule).toLowerCase()} of ${level(rule)}`;

/** @param {Alert} alert */
export function alertText(alert) {
  const { passedAt, raisedAt, observed, peak, chance, belowSince } = alert;
  const raised = `Raised at ${clock(raisedAt)}.`;
  if (belowSince)
    return `${measured(alert)} has been under ${level(alert)} since ${clock(belowSince)}. ${raised}`;
  const when = observed
    ? `has passed ${level(alert)}`
    : `passes ${level(alert)} at ${clock(passedAt)}`;
  const odds = observed || chance === null ? "" : ` Chance: ${percent(chance)}.`;
  return `${measured(alert)} ${when}, and reaches ${amount(peak)}\u00a0${units(alert)}.${odds} ${raised}`;
}

/** @param {AlertHistory | undefined} history of the past 24 hours; undefined unless a feed is shown */
export function showHistory(history) {
  part("history-panel").hidden = !history;
  if (!history) return;
  const { hits, misses, falseAlarms } = history.summary;
  const results = [
    counted(hits, "hit"),
    counted(misses, "miss", "misses"),
    counted(falseAlarms, "false alarm"),
  ];
  part("history-summary").textContent =
    `Past 24 h: ${history.entries.length ? results.join(", ") : "no alert"}`;
  const more = history.entries.length - MOST_HISTORY_LINES;
  part("history").replaceChildren(
    ...history.entries
      .slice(0, MOST_HISTORY_LINES)
      .map((entry) => html("li", "", html("b", "", entry.area), " ", outcomeText(entry))),
    more > 0 ? html("li", "quiet", `And ${more} earlier.`) : "",
  );
}

/** @param {AlertOutcome} outcome */
export function outcomeText({
  rule,
  alert,
  result,
  observedAt,
  observedPeak,
  warningMinutes,
  endedAt,
}) {
  const warning = result === "hit" ? `, ${Math.round(warningMinutes ?? 0)}\u00a0min later` : "";
  return [
    `${RESULTS[result]}: ${ruleText(rule)}.`,
    alert
      ? `Raised at ${clock(alert.raisedAt)}, for ${amount(alert.peak)}.`
      : "No alert was raised.",
    observedAt ? `Passed at ${clock(observedAt)}${warning}.` : "",
    observedPeak === null ? "" : `Observed up to ${amount(observedPeak)}.`,
    endedAt ? `Ended at ${clock(endedAt)}.` : "",
  ].join(" ");
}
