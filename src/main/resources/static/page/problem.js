// The box that says what went wrong.
import { part } from "./dom.js";

/** @param {unknown} error */
export function fail(error) {
  part("problem-text").textContent = error instanceof Error ? error.message : `${error}`;
  part("problem").hidden = false;
}

export function dismissProblem() {
  part("problem").hidden = true;
}

part("dismiss").addEventListener("click", dismissProblem);
