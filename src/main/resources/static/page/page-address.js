// Keeps what is shown in the page's address, so that it can be bookmarked or sent.

/** What the address said when the page was opened. */
export const opened = new URLSearchParams(location.search);

/** Browsers limit how often the address may change. */
const DELAY_MS = 200;

const kept = new URLSearchParams(opened);
let timer = 0;

/** @param {Record<string, string>} values an empty one is removed */
export function keep(values) {
  for (const [name, value] of Object.entries(values)) {
    if (value === "") kept.delete(name);
    else kept.set(name, value);
  }
  clearTimeout(timer);
  timer = setTimeout(() => {
    const query = `${kept}`.replaceAll("%2C", ",").replaceAll("%3A", ":");
    history.replaceState(null, "", query ? `?${query}` : location.pathname);
  }, DELAY_MS);
}

/** @param {string} name @returns {number | undefined} */
export function openedNumber(name) {
  const number = Number(opened.get(name) || NaN);
  return Number.isFinite(number) ? number : undefined;
}

/** @param {string} name of a parameter that holds lat,lon @returns {Place | undefined} */
export function openedPlace(name) {
  const [lat, lon] = (opened.get(name) ?? "").split(",").map((text) => Number(text || NaN));
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 360 ? { lat, lon } : undefined;
}

/** @param {Place} place */
export const placeText = ({ lat, lon }) => `${+lat.toFixed(4)},${+lon.toFixed(4)}`;

/** Sets each control that has a data-key from the address, and keeps its changes there. */
export function restoreControls() {
  for (const control of keyedControls()) {
    const value = opened.get(control.dataset.key ?? "");
    if (value === null) continue;
    if (control instanceof HTMLSelectElement) {
      if ([...control.options].some((option) => option.value === value)) control.value = value;
    } else if (control.type === "checkbox") {
      control.checked = value === "1";
    } else {
      control.value = value;
    }
  }
  document.addEventListener("change", keepControls);
}

/** A control that has its default is left out. */
export function keepControls() {
  keep(Object.fromEntries(keyedControls().map((one) => [one.dataset.key, unlessDefault(one)])));
}

/** @param {HTMLInputElement | HTMLSelectElement} control */
function unlessDefault(control) {
  if (control instanceof HTMLSelectElement) {
    const usual = [...control.options].find((one) => one.defaultSelected) ?? control.options[0];
    return usual.selected ? "" : control.value;
  }
  if (control.type !== "checkbox")
    return control.value === control.defaultValue ? "" : control.value;
  return control.checked === control.defaultChecked ? "" : `${Number(control.checked)}`;
}

const keyedControls = () =>
  /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([
    ...document.querySelectorAll("[data-key]"),
  ]);
