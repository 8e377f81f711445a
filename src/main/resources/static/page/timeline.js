// The slider, the clock and the loop.
import { byId, html, part } from "./dom.js";
import { Turns } from "./service.js";
import { clock, dated, signed } from "./words.js";

const FRAME_MS = 260;
const DWELL_MS = 1100;

export class Timeline {
  #slider = byId("time", HTMLInputElement);
  #button = part("play");
  #turns = new Turns();
  #playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  #timer = 0;
  /** @type {Moment[]} */
  #moments = [];
  #prepare;
  #fail;

  /**
   * @param {(moment: Moment) => Promise<() => void>} prepare fetches a moment, and gives what draws it
   * @param {(error: unknown) => void} fail
   */
  constructor(prepare, fail) {
    this.#prepare = prepare;
    this.#fail = fail;
    this.#slider.addEventListener("input", () => this.#play(false));
    this.#button.addEventListener("click", () => this.#play(!this.#playing));
    document.addEventListener("keydown", (event) => {
      const target = event.target;
      if (
        event.key === " " &&
        [document.body, this.#slider, part("map")].some((own) => own === target)
      ) {
        event.preventDefault();
        this.#play(!this.#playing);
      }
    });
    this.#play(this.#playing);
  }

  /** @param {Moment[]} moments */
  set(moments) {
    const minutes = this.#moments[this.#slider.valueAsNumber]?.minutes ?? 0;
    const last = Math.max(moments.length - 1, 1);
    const now = Math.max(
      0,
      moments.findIndex((moment) => moment.minutes >= 0),
    );
    const same = moments.findIndex((moment) => moment.minutes >= minutes - 0.5);
    this.#moments = moments;
    this.#slider.max = `${moments.length - 1}`;
    this.#slider.valueAsNumber = same < 0 ? now : same;
    this.#slider.style.setProperty("--now", `${(100 * now) / last}%`);
    const origin = moments[now]?.minutes > 0 ? -1 : now;
    part("ticks").replaceChildren(
      ...moments.flatMap((moment, at) => {
        if ((at - origin) % 5 !== 0) return [];
        const tick =
          moment.minutes === 0
            ? html("span", "now", clock(moment.time))
            : html("span", "", signed(moment.minutes));
        tick.style.left = `${(100 * at) / last}%`;
        return [tick];
      }),
    );
    if (!moments.length) this.#label(undefined);
    return this.redraw();
  }

  /** The clock changes only with the picture, so the two never disagree. */
  async redraw() {
    clearTimeout(this.#timer);
    const isLatest = this.#turns.take();
    const at = this.#slider.valueAsNumber;
    const moment = this.#moments[at];
    if (!moment) return;
    const next = (at + 1) % this.#moments.length;
    try {
      const draw = await this.#prepare(moment);
      if (!isLatest()) return;
      draw();
      this.#label(moment);
      // Prefetch the next picture. If that fails, it is fetched again and reported when it is due.
      this.#prepare(this.#moments[next]).catch(() => {});
      if (!this.#playing) return;
      const advance = () => {
        this.#slider.valueAsNumber = next;
        void this.redraw();
      };
      this.#timer = setTimeout(advance, moment.minutes === 0 || next === 0 ? DWELL_MS : FRAME_MS);
    } catch (error) {
      if (isLatest()) this.#fail(error);
    }
  }

  /** @param {boolean} playing */
  #play(playing) {
    this.#playing = playing;
    this.#button.textContent = playing ? "Pause" : "Play";
    void this.redraw();
  }

  /** @param {Moment | undefined} moment */
  #label(moment) {
    const minutes = moment?.minutes ?? 0;
    const offset =
      minutes === 0
        ? "Latest radar"
        : `${minutes > 0 ? "Forecast" : "Observed"} ${signed(minutes)} min`;
    const absent = document.body.classList.contains("busy") ? "Loading" : "No nowcast";
    part("valid-time").textContent = moment ? `${clock(moment.time)} UTC` : absent;
    part("lead").textContent = moment ? offset : "";
    part("clock").classList.toggle("forecast", minutes > 0);
    this.#slider.setAttribute("aria-valuetext", moment ? `${dated(moment.time)}, ${offset}` : "");
  }
}
