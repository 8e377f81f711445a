// Amounts and positions as the page words them.

/** @param {number} value in mm or mm/h */
export const amount = (value) => value.toFixed(value < 10 ? 1 : 0);

/** @param {number} share from 0 to 1 */
export const percent = (share) => `${Math.round(100 * share)}\u00a0%`;

/** @param {number} count @param {string} one @param {string} [many] */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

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

/** @param {Place} place */
export const position = ({ lat, lon }) => `${latitude(lat, 3)} ${longitude(lon, 3)}`;

/** @param {number} least @param {number[]} [factors] @returns the first of 1, 2, 5, 10 ... to reach it */
export function roundUp(least, factors = [1, 2, 5]) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * (factors.find((factor) => factor * power >= least) ?? 10);
}
