// The panel of the point or the catchment that was picked.
import { catchmentReport } from "./catchment-rain.js";
import { html, part } from "./dom.js";
import { position } from "./format.js";
import { pointReport } from "./point-rain.js";
import { rainCharts } from "./rain-charts.js";
import { Turns } from "./service.js";
import { zoned } from "./times.js";

/**
 * @typedef {object} Sources
 * @property {Scene} scene
 * @property {Scene | undefined} observed what the radar saw after an earlier nowcast
 * @property {number} members how many give the range; 0 for none
 *
 * @typedef {object} Report
 * @property {string} summary
 * @property {string[]} notes
 * @property {import("./rain-charts.js").RainSeries} [series] absent where the radar does not see
 *
 * @typedef {object} Subject
 * @property {Choice} choice
 * @property {Area | undefined} area the chosen catchment
 * @property {AlertOutcome[]} outcomes of its alerts
 * @property {Scene | undefined} scene
 * @property {Scene | undefined} observed
 * @property {boolean} ensembleShown whether the map is drawn from members
 */

export class PlacePanel {
  #turns = new Turns();
  #minutes = 0;
  /** Members that are not stored take time to draw, so their range waits to be asked for. */
  #rangeAsked = false;
  /** @type {((minutes: number) => void) | undefined} */
  #moveCursor;
  /** @type {Subject | undefined} */
  #subject;

  /** @param {(error: unknown) => void} fail */
  constructor(fail) {
    part("show-range").addEventListener("click", () => {
      this.#rangeAsked = true;
      if (this.#subject) this.show(this.#subject).catch(fail);
    });
  }

  /** @param {Moment} moment */
  follow(moment) {
    this.#minutes = moment.minutes;
    this.#moveCursor?.(moment.minutes);
  }

  /** @param {Subject} subject */
  async show(subject) {
    const isLatest = this.#turns.take();
    const { choice, area, outcomes, scene, observed, ensembleShown } = subject;
    const { place } = choice;
    const same = choice === this.#subject?.choice && scene && this.#subject.scene;
    this.#subject = subject;
    part("place-name").textContent = area?.properties.name ?? choice.name ?? "Place";
    part("place").textContent = place ? position(place) : "";
    part("show-range").hidden = true;
    /** @type {((sources: Sources) => Promise<Report>) | undefined} */
    const load = area
      ? (sources) => catchmentReport(area, outcomes, sources)
      : place && ((sources) => pointReport(place, sources));
    if (!load) return this.#say("Click the map or a catchment's name, or search, to see its rain.");
    if (!scene) return this.#say("There is no nowcast.");
    if (!same) this.#say("Loading…");
    const wanted = scene.membersStored || this.#rangeAsked || ensembleShown ? scene.members : 0;
    try {
      for (const members of wanted && !scene.membersStored ? [0, wanted] : [wanted]) {
        const report = await load({ scene, observed, members });
        if (!isLatest()) return;
        const run = observed ? `Run of ${zoned(scene.referenceTime)}. ` : "";
        this.#say(run + report.summary);
        const notes = members < wanted ? ["Drawing the members…", ...report.notes] : report.notes;
        part("place-notes").replaceChildren(...notes.map((text) => html("p", "", text)));
        if (!report.series) return;
        const { elements, moveCursor } = rainCharts(report.series, scene);
        part("place-charts").replaceChildren(...elements);
        this.#moveCursor = moveCursor;
        moveCursor(this.#minutes);
        part("show-range").hidden = wanted === scene.members;
        part("show-range").textContent = `Show the range of ${scene.members} members`;
      }
    } catch (error) {
      if (!isLatest()) return;
      this.#say("Its rain could not be loaded.");
      throw error;
    }
  }

  /** Empties the panel but for one sentence. @param {string} text */
  #say(text) {
    part("place-summary").textContent = text;
    part("place-charts").replaceChildren();
    part("place-notes").replaceChildren();
  }
}
