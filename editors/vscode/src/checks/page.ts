// A checker's verdict as a page. It has no script: each link is a command of the editor.

import { html, type Markup } from "../panel/markup";
import type { Counterexample, Outcome, Place } from "./outcome";

export const goToStep = "ltl-analyzer.goToStep";

/** The page is drawn afresh for each step, so only the rows around it are shown. */
const rowsShown = 21;

export function verdictPage(outcome: Outcome, step: number, style: { address: string; source: string }): string {
  const { name, formula, why, problems, counterexample, stale } = outcome;
  return html`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src ${style.source}; base-uri 'none'; form-action 'none'">
<link rel="stylesheet" href="${style.address}">
<title>Verdict</title>
</head>
<body>
${stale ? html`<p class="stale" role="status">The model has changed since this check, so check it again.</p>` : null}
<h1>${name ?? "The property"} ${verdict(outcome)}</h1>
<pre>${formula}</pre>
${outcome.vacuous ? html`<p>It holds only because its trigger, <code>${outcome.trigger}</code>, never happens where the property looks for it.</p>` : null}
${problems.map(({ message, place }) => html`<p class="problem">${place ? `${label(place)}: ` : null}${message}</p>`)}
${counterexample ? trace(counterexample, step) : null}
<p class="quiet">${why}</p>
</body>
</html>`.text;
}

function verdict({ holds, vacuous, counterexample }: Outcome): string {
  if (holds === null) return "has no verdict";
  if (holds) return vacuous ? "holds, but vacuously" : "holds";
  return counterexample?.instance ? `fails in ${counterexample.instance}` : "fails";
}

function label({ file, line }: Place): string {
  return `${file.split(/[/\\]/).pop() ?? file}:${line}`;
}

function link(step: number, text: string | number): Markup {
  return html`<a href="command:${goToStep}?${encodeURIComponent(JSON.stringify([step]))}">${text}</a>`;
}

function trace(run: Counterexample, current: number): Markup {
  const last = run.steps.length - 1;
  const first = Math.max(0, Math.min(current - (rowsShown - 1) / 2, run.steps.length - rowsShown));
  const shown = run.steps.slice(first, first + rowsShown).map((_, offset) => first + offset);
  const hasStatements = run.steps.some((step) => step.statement !== null);
  const button = (step: number | null, text: string): Markup =>
    step === null || step === current ? html`<span>${text}</span>` : link(step, text);
  const names = run.variables.map((name) => (name === "_process_selector_" ? "moves next" : name));
  return html`<nav>
${button(0, "First")} ${button(current > 0 ? current - 1 : null, "Previous")}
${button(current < last ? current + 1 : run.cycle_start, "Next")}
${run.lost_at === null ? null : button(run.lost_at, "Where it is lost")}
<span class="position">Step ${current} of 0 to ${last}</span>
</nav>
<div class="scroll"><table>
<tr><th>Step</th>${names.map((name) => html`<th>${name}</th>`)}
${hasStatements ? html`<th>Process</th><th>Statement</th><th>Place</th>` : null}</tr>
${shown.map((index) => row(run, index, index === current, hasStatements))}
</table></div>
${run.lost_at === null ? null : html`<p><span class="cross">✗</span> ${loss(run, run.lost_at)}</p>`}
${run.cycle_start === null ? null : html`<p>↻ The steps from ${run.cycle_start} on repeat for ever.</p>`}`;
}

function loss({ cycle_start }: Counterexample, step: number): string {
  return cycle_start === null
    ? `The property is lost at step ${step}, whatever follows.`
    : `What the property demands at step ${step} never comes.`;
}

function row(run: Counterexample, index: number, isCurrent: boolean, hasStatements: boolean): Markup | null {
  const [step, before] = [run.steps[index], run.steps[index - 1]];
  if (!step) return null;
  const cell = (name: string): Markup => {
    const isNew = before?.values[name] !== step.values[name];
    return html`<td class="${isNew ? "changed" : "quiet"}">${step.values[name] ?? ""}</td>`;
  };
  const lost = index === run.lost_at ? html` <span class="cross">✗</span>` : null;
  const repeats = run.cycle_start !== null && index >= run.cycle_start ? " ↻" : null;
  const source = html`<td>${step.process}</td><td>${step.statement}</td>
<td>${step.place ? link(index, label(step.place)) : null}</td>`;
  return html`<tr class="${isCurrent ? "current" : ""}"><td>${link(index, index)}${lost}${repeats}</td>
${run.variables.map(cell)}${hasStatements ? source : null}</tr>`;
}
