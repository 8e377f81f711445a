// A small chart with minutes along the bottom.
import { svg } from "./dom.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [318, 116, 28, 304, 18, 98];

export class Chart {
  #from;
  #to;
  #top;

  /**
   * @param {object} axes
   * @param {number} axes.from the first minute
   * @param {number} axes.to the last minute
   * @param {number} axes.top the highest value
   * @param {string} axes.title
   * @param {number} [axes.phase] a minute that gets a tick, as a full hour should
   * @param {(minutes: number) => string} axes.tick
   */
  constructor({ from, to, top, title, tick, phase = 0 }) {
    this.#from = from;
    this.#to = to;
    this.#top = top;
    this.element = svg("svg", {
      class: "chart",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": title,
    });
    this.#add("text", { x: LEFT, y: 10 }, title);
    for (const value of [0, top / 2, top]) {
      const y = this.#y(value);
      this.#add("line", { class: "rule", x1: LEFT, x2: RIGHT, y1: y, y2: y });
      this.#add("text", { x: LEFT - 4, y: y + 4, "text-anchor": "end" }, `${value}`);
    }
    const step = [15, 30, 60].find((minutes) => 7 * minutes > to - from) ?? 120;
    const first = phase + Math.ceil((from - phase) / step) * step;
    for (let minutes = first; minutes <= to; minutes += step) {
      this.#add(
        "text",
        { x: this.#x(minutes), y: HEIGHT - 4, "text-anchor": "middle" },
        tick(minutes),
      );
    }
  }

  /** @param {number} minutes @param {number} width in minutes @param {number} value @param {string} kind @param {string} hint */
  bar(minutes, width, value, kind, hint) {
    const x = this.#x(minutes - width / 2);
    const y = this.#y(value);
    const box = { x, y, width: this.#x(minutes + width / 2) - x, height: BOTTOM - y };
    this.#add("rect", { class: kind, ...box }, svg("title", {}, hint));
  }

  /** @param {[number, number | null][]} points minutes and values; null breaks the line @param {string} kind */
  line(points, kind) {
    const path = points.map(([minutes, value], at) => {
      const command = at > 0 && points[at - 1][1] !== null ? "L" : "M";
      // The stroke of no length shows a point that has no neighbour.
      return value === null ? "" : `${command}${this.#x(minutes)},${this.#y(value)}h0`;
    });
    this.#add("path", { class: `line ${kind}`, d: path.join("") });
  }

  /** @param {[number, number, number][]} ranges minutes, the low value and the high one */
  fan(ranges) {
    const low = ranges.map(([minutes, value]) => `${this.#x(minutes)},${this.#y(value)}`);
    const high = ranges.map(([minutes, , value]) => `${this.#x(minutes)},${this.#y(value)}`);
    this.#add("polygon", { class: "fan", points: [...low, ...high.reverse()].join(" ") });
  }

  /** @param {string} kind @returns {(minutes: number) => void} what moves this upright line */
  marker(kind) {
    const line = this.#add("line", { class: kind, x1: 0, x2: 0, y1: TOP - 3, y2: BOTTOM });
    return (minutes) => line.setAttribute("transform", `translate(${this.#x(minutes)})`);
  }

  /** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
  #add(tag, attributes, ...children) {
    return this.element.appendChild(svg(tag, attributes, ...children));
  }

  /** @param {number} minutes */
  #x(minutes) {
    return LEFT + ((minutes - this.#from) / (this.#to - this.#from)) * (RIGHT - LEFT);
  }

  /** @param {number} value */
  #y(value) {
    return BOTTOM - (value / this.#top) * (BOTTOM - TOP);
  }
}
