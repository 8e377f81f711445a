// The controls that choose what the maps show: the product, and the best estimate or the ensemble.
import { byId, checkbox, onKey, part, select } from "./dom.js";
import { keepControls } from "./page-address.js";

/**
 * @typedef {object} Layer
 * @property {import("./service.js").Query} query of its tiles, without the lead
 * @property {string} title of its legend
 * @property {string} forecast which forecast it is, for the clock
 * @property {boolean} hasPast whether there are observed frames of it
 * @property {boolean} isChance whether its values are from 0 to 1
 */

const [product, threshold, forecast] = ["product", "threshold", "forecast"].map(select);
const [mm, member] = ["mm", "member"].map((id) => byId(id, HTMLInputElement));
const [inflow, smooth, colourBlind] = ["show-inflow", "smooth", "colour-blind"].map(checkbox);

/** @type {Record<string, string>} */
const TITLES = {
  reflectivity: "Reflectivity, dBZ",
  "rain-rate": "Rain rate, mm/h",
  accumulation: "Rain from {start}, mm",
};

/** @param {() => void} onChange */
export function watchLayer(onChange) {
  for (const control of [product, threshold, forecast, mm, member, inflow, smooth, colourBlind])
    control.addEventListener("change", onChange);
  /** @param {number} by */
  const flip = (by) => () => {
    if (part("member-picker").hidden) return;
    const count = Number(member.max);
    member.valueAsNumber = ((member.valueAsNumber - 1 + by + count) % count) + 1;
    onChange();
  };
  part("previous-member").addEventListener("click", flip(-1));
  part("next-member").addEventListener("click", flip(1));
  onKey("[", flip(-1));
  onKey("]", flip(1));
}

/**
 * Fits the controls to a scene. A choice that the scene cannot show is visibly reset.
 *
 * @param {Scene} scene
 * @returns {Layer}
 */
export function chosenLayer({ members }) {
  for (const option of [...product.options, ...forecast.options])
    option.disabled = !members && (option.value === "chance" || isEnsemble(option));
  forecast.title = members ? "" : "This method draws no ensemble";
  if (product.selectedOptions[0].disabled) product.value = "accumulation";
  if (forecast.selectedOptions[0].disabled) forecast.value = "best";
  if (members) member.max = `${members}`;
  for (const input of [mm, member]) if (!input.checkValidity()) input.value = input.defaultValue;
  const isChance = !(product.value in TITLES);
  part("threshold-label").hidden = product.value !== "probability";
  part("mm-label").hidden = product.value !== "chance";
  part("forecast-label").hidden = isChance;
  part("member-picker").hidden = isChance || forecast.value !== "member";
  part("inflow-key").hidden = !inflow.checked;
  keepControls();

  if (product.value === "chance") {
    const query = { ...style(), product: "accumulation", members, exceeds: mm.value };
    const title = `Chance of ${mm.value} mm or more from {start}, %`;
    return { query, title, forecast: `${members} members`, hasPast: false, isChance };
  }
  if (product.value === "probability") {
    const query = { ...style(), product: "probability", threshold: threshold.value };
    const title = `Chance of ${threshold.value} dBZ or more, %`;
    return { query, title, forecast: "forecast", hasPast: false, isChance };
  }
  const layer = plain(product.value);
  if (forecast.value === "best") return layer;
  if (forecast.value === "member") {
    const query = { ...layer.query, member: member.valueAsNumber - 1 };
    return { ...layer, query, forecast: `member ${member.value} of ${members}` };
  }
  const query = { ...layer.query, members, quantile: forecast.value };
  return { ...layer, query, forecast: `${100 * Number(forecast.value)} % quantile` };
}

/** @param {Layer} layer @returns {Layer} the observed quantity that verifies it */
export const observedLayer = ({ query }) =>
  plain(query.product === "probability" ? "reflectivity" : `${query.product}`);

/** @param {Layer} layer */
export const usesMembers = ({ query }) => "members" in query || "member" in query;

/** @param {HTMLOptionElement} option */
const isEnsemble = (option) => option.parentElement === forecast && option.value !== "best";

/** @param {string} name of a product @returns {Layer} */
const plain = (name) => ({
  query: { ...style(), product: name },
  title: TITLES[name],
  forecast: "forecast",
  hasPast: name !== "accumulation",
  isChance: false,
});

const style = () => ({
  palette: colourBlind.checked ? "colour-blind" : "",
  inflow: inflow.checked ? "hatch" : "",
  smooth: smooth.checked ? "true" : "",
});
