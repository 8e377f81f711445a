// Reads a position as people type it.

/** Degrees, and perhaps minutes and seconds. Without a hemisphere these need their marks. */
const NUMBER = String.raw`\d+(?:\.\d+)?`;
const MARKED = String.raw`[-+]?${NUMBER}(?:\s*°(?:\s*${NUMBER}\s*'(?:\s*${NUMBER}\s*")?)?)?`;
const LOOSE = String.raw`${NUMBER}(?:[°'\s]+${NUMBER}){0,2}\s*[°'"]?`;
const FORMS = [
  String.raw`(${MARKED})\s*[,;/\s]\s*(${MARKED})`,
  String.raw`(${LOOSE}\s*[NSEW])[,;/\s]*(${LOOSE}\s*[NSEW])`,
  String.raw`([NSEW]\s*${LOOSE})[,;/\s]*([NSEW]\s*${LOOSE})`,
].map((form) => new RegExp(`^${form}$`));

/**
 * Latitude comes first, unless the hemispheres say otherwise.
 *
 * @param {string} typed such as "46.95, 7.45", "46,95 7,45", "7.45E 46.95N" or "46°57'N 7°27'E"
 * @returns {Place | undefined}
 */
export function parsePlace(typed) {
  let text = typed.trim().toUpperCase().replaceAll("−", "-").replaceAll("º", "°");
  text = text.replace(/[′’]/g, "'").replace(/[″”]|''/g, '"');
  if (!text.includes(".") && text.match(/\d,\d/g)?.length === 2)
    text = text.replace(/(\d),(\d)/g, "$1.$2");
  const parts = FORMS.map((form) => form.exec(text))
    .find(Boolean)
    ?.slice(1);
  if (!parts) return undefined;
  const [north, east] = /[EW]/.test(parts[0]) ? parts.reverse() : parts;
  if (/[EW]/.test(north) || /[NS]/.test(east)) return undefined;
  const [lat, lon] = [north, east].map(degrees);
  return Math.abs(lat) <= 90 && lon >= -180 && lon <= 360 ? { lat, lon } : undefined;
}

/** @param {string} text */
function degrees(text) {
  const [whole, minutes = 0, seconds = 0] = (text.match(/[\d.]+/g) ?? []).map(Number);
  const size = minutes < 60 && seconds < 60 ? whole + minutes / 60 + seconds / 3600 : NaN;
  return /[-SW]/.test(text) ? -size : size;
}
