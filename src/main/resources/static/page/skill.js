// How a feed's recent nowcasts scored, beside extrapolation.
import { Chart } from "./chart.js";
import { byId, part } from "./dom.js";
import { clock, zoned } from "./times.js";

export class SkillPanel {
  #threshold = byId("skill-threshold", HTMLSelectElement);
  /** @type {Skill | undefined} */
  #skill;

  constructor() {
    this.#threshold.addEventListener("change", () => this.#draw());
  }

  /** @param {Skill | undefined} skill undefined unless a feed is shown */
  set(skill) {
    const chosen = this.#threshold.value;
    const names = [...new Set(skill?.scores.map((score) => score.threshold))];
    this.#skill = skill;
    this.#threshold.hidden = !names.length;
    if (`${names}` !== `${[...this.#threshold.options].map((option) => option.value)}`) {
      this.#threshold.replaceChildren(
        ...names.map((name) => new Option(name, name, false, name === chosen)),
      );
    }
    this.#draw();
  }

  #draw() {
    const skill = this.#skill;
    const scores = skill?.scores.filter((score) => score.threshold === this.#threshold.value) ?? [];
    part("skill-chart").replaceChildren();
    if (!skill?.from || !skill.to || !scores.length) {
      part("skill-note").textContent = skill
        ? "No nowcast of this feed has been scored yet."
        : "A live feed scores its own nowcasts here as the radar comes in.";
      return;
    }
    const to = Math.max(30, ...scores.map((score) => score.leadMinutes));
    const chart = new Chart({
      from: 0,
      to,
      top: 1,
      title: "CSI by minutes ahead",
      tick: (minutes) => `${minutes}`,
    });
    /** @param {"nowcast" | "extrapolation"} which @returns {[number, number][]} */
    const points = (which) =>
      scores.flatMap((score) => {
        const csi = score[which].csi;
        return csi === null ? [] : [[score.leadMinutes, csi]];
      });
    chart.line(points("extrapolation"), "baseline");
    chart.line(points("nowcast"), "nowcast");
    part("skill-chart").append(chart.element);
    part("skill-note").textContent = points("nowcast").length
      ? `The feed's nowcasts (solid) and extrapolation (dashed), against the radar of ${clock(skill.from)} to ${zoned(skill.to)}.`
      : "No echo has reached this threshold lately.";
  }
}
