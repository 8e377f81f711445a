// Times as the page words them: in the browser's zone, or in UTC if the user prefers that.
import { checkbox } from "./dom.js";

const preferUtc = checkbox("utc");
const DAY_MS = 86_400_000;

/** Each of these knows the abbreviations of its own part of the world. */
const ZONE_NAMES = ["en-GB", "en-US", "en-AU"].map(
  (locale) => new Intl.DateTimeFormat(locale, { timeZoneName: "short" }),
);

/** @param {string} time */
const localIsUtc = (time) => new Date(time).getTimezoneOffset() === 0;

/** @param {string} time @param {boolean} [utc] @returns {string} such as 14:05 */
export function clock(time, utc = preferUtc.checked) {
  const date = new Date(time);
  return (utc ? [date.getUTCHours(), date.getUTCMinutes()] : [date.getHours(), date.getMinutes()])
    .map((number) => `${number}`.padStart(2, "0"))
    .join(":");
}

/** @param {string} time @param {boolean} [utc] @returns {string} such as CEST or UTC+8 */
export function zone(time, utc = preferUtc.checked) {
  if (utc || localIsUtc(time)) return "UTC";
  const names = ZONE_NAMES.map(
    (format) =>
      format.formatToParts(new Date(time)).find(({ type }) => type === "timeZoneName")?.value ?? "",
  );
  return names.find((name) => !name.startsWith("GMT")) ?? names[0].replace("GMT", "UTC");
}

/** @param {string} time @param {boolean} [utc] */
export const zoned = (time, utc = preferUtc.checked) =>
  `${clock(time, utc)}\u00a0${zone(time, utc)}`;

/** @param {string} time @returns {string} in the zone that is not preferred; empty if both agree */
export const inOtherZone = (time) => (localIsUtc(time) ? "" : zoned(time, !preferUtc.checked));

/** @param {string} time */
const day = (time) =>
  new Date(time).toLocaleDateString("en-GB", {
    dateStyle: "medium",
    timeZone: preferUtc.checked ? "UTC" : undefined,
  });

/** @param {string} time */
export const dated = (time) => `${day(time)}, ${zoned(time)}`;

/** @param {string} time @returns {string} its day if that may not be obvious, and else nothing */
export const distantDay = (time) =>
  Math.abs(Date.now() - Date.parse(time)) > DAY_MS / 2 ? day(time) : "";

/** @param {string} time @param {number} minutes */
export const after = (time, minutes) => new Date(Date.parse(time) + minutes * 60_000).toISOString();

/** @param {string} from @param {string} to */
export const minutesBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 60_000;

/** @param {number} minutes */
export const signed = (minutes) =>
  `${minutes < 0 ? "−" : "+"}${Math.abs(Math.round(minutes * 2) / 2)}`;

/** @param {number} seconds */
export function age(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes < 120) return `${minutes} min`;
  return minutes < 2880 ? `${Math.floor(minutes / 60)} h` : `${Math.floor(minutes / 1440)} days`;
}
