// A timing diagram that can be clicked, with a row for each subformula.

import type { Evaluation, Row, Trace } from "./data";
import { html, type Markup } from "./markup";
import { prose } from "./reading";
import type { Change, Load } from "./run";
import { shorten } from "./timing";

const mostParts = 60;
const longestLabel = 40;

/** A click on it sends `message` to the extension. */
export function button(message: Load | Change, text: string | number, label: string, classes = ""): Markup {
  return html`<button class="${classes}" data-message="${JSON.stringify(message)}" title="${label}"
    aria-label="${label}">${text}</button>`;
}

export function playground(run: Trace, evaluation: Evaluation): Markup {
  const { holds, atoms, subformulas, notes } = evaluation;
  const steps = Array.from({ length: evaluation.steps }, (_, step) => step);
  const shade = (step: number): string => (step >= evaluation.cycle_start ? "repeats" : "");
  const heading = (step: number): Markup => {
    const number = step < run.steps ? button({ kind: "loop", step }, step, `Repeat from step ${step}`) : step;
    return html`<th scope="col" class="${shade(step)}">${number}</th>`;
  };
  const row = ({ formula, depth, values }: Row, signal?: number): Markup => {
    const cell = (step: number): Markup => {
      const [value, isEdge] = [values[step], step > 0 && values[step] !== values[step - 1]];
      const [classes, text] = [`value ${value ? "on" : "off"}${isEdge ? " edge" : ""}`, value ? "T" : "F"];
      const content =
        signal === undefined
          ? html`<span class="${classes}">${text}</span>`
          : button({ kind: "flip", signal, step }, text, `${formula} at step ${step}: ${String(value)}`, classes);
      return html`<td class="${shade(step)}">${content}</td>`;
    };
    const label = html`${"  ".repeat(Math.min(depth, 8))}<code>${shorten(formula, longestLabel)}</code>`;
    return html`<tr><th scope="row" title="${formula}">${label}</th>${steps.map(cell)}</tr>`;
  };
  const isAtom = (part: Row): boolean => atoms.some(({ formula }) => formula === part.formula);
  const parts = subformulas.filter((part, index) => index === 0 || !isAtom(part));
  const remarks = [
    ...notes,
    ...(evaluation.steps > run.steps ? ["The loop is written out until the past operators settle."] : []),
    ...(parts.length > mostParts ? [`${parts.length - mostParts} more parts are not shown.`] : []),
  ];
  return html`<h2>Try a run:
      <span class="outcome ${holds ? "holds" : "fails"}" role="status">${holds ? "Holds" : "Fails"}</span></h2>
    <div class="scroll"><table class="run">
      <thead><tr><th scope="row" class="quiet">step</th>${steps.map(heading)}</tr></thead>
      <tbody class="atoms">${atoms.map((atom, signal) => row(atom, signal))}</tbody>
      <tbody class="parts">${parts.slice(0, mostParts).map((part) => row(part))}</tbody>
    </table></div>
    <div class="tools">${button({ kind: "add" }, "Add a step", "Add a step")}
      ${run.steps > 1 ? button({ kind: "remove" }, "Remove the last", "Remove the last step") : null}</div>
    ${remarks.map((remark) => html`<p class="note">${prose(remark)}</p>`)}
    <p class="quiet">Click a value to flip it. The shaded steps repeat for ever: click a number to repeat from there.</p>`;
}
