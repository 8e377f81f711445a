// A small chart with minutes along the bottom.
import { svg } from "./dom.js";
import { roundUp } from "./words.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [318, 128, 28, 306, 18, 110];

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
   * @param {(minutes: number) => string} axes.tick
   */
  constructor({ from, to, top, title, tick }) {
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
    const step = 30 * roundUp((to - from) / 210);
    for (let minutes = Math.ceil(from / step) * step; minutes <= to; minutes += step) {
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

  /** @param {[number, number][]} points minutes and values @param {string} kind */
  line(points, kind) {
    const path = points.map(([minutes, value]) => `${this.#x(minutes)},${this.#y(value)}`);
    this.#add("polyline", { class: kind, points: path.join(" ") });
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
