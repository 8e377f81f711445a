// Times and amounts as the page words them. All times are UTC.

/** @param {string} time */
export const clock = (time) => time.slice(11, 16);

/** @param {string} time */
export const dated = (time) => `${time.slice(0, 10)} ${clock(time)} UTC`;

/** @param {number} minutes */
export const signed = (minutes) =>
  `${minutes < 0 ? "−" : "+"}${Math.abs(Math.round(minutes * 2) / 2)}`;

/** @param {number} value in mm or mm/h */
export const amount = (value) => value.toFixed(value < 10 ? 1 : 0);

/** @param {number} share from 0 to 1 */
export const percent = (share) => `${Math.round(100 * share)} %`;

/** @param {number} seconds */
export function age(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes < 120) return `${minutes} min`;
  return minutes < 2880 ? `${Math.floor(minutes / 60)} h` : `${Math.floor(minutes / 1440)} days`;
}

/** @param {number} lat @param {number} decimals */
export const latitude = (lat, decimals) =>
  `${Math.abs(lat).toFixed(decimals)}°${lat < 0 ? "S" : "N"}`;

/** @param {number} lon @param {number} decimals */
export function longitude(lon, decimals) {
  const east = wrapped(lon);
  return `${Math.abs(east).toFixed(decimals)}°${east < 0 ? "W" : "E"}`;
}

/** @param {number} lon @returns {number} the same meridian, from -180 to 180 */
export const wrapped = (lon) => lon - 360 * Math.round(lon / 360);

/** @param {number} least @returns {number} the first of 1, 2, 5, 10 ... to reach it */
export function roundUp(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
