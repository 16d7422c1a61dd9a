// A trace as a timing diagram: a wave for each atom, with the repeating steps shaded.

import type { Trace } from "./data";
import { html, type Markup } from "./markup";
import { folded } from "./run";

const fewestSteps = 4;
const stepWidth = 34;
const rowHeight = 26;
const header = 20;
const footer = 20;
const characterWidth = 7.3;
const longestLabel = 28;

export function timingDiagram(trace: Trace, verdict: "holds" | "fails"): Markup {
  const labels = trace.signals.map(({ name }) => shorten(name));
  const left = 12 + Math.ceil(characterWidth * Math.max(0, ...labels.map((label) => label.length)));
  const x = (step: number): number => left + step * stepWidth;
  const bottom = header + trace.signals.length * rowHeight;
  // The run goes on a little past its first loop, since one step alone does not read as a wave.
  const steps = Array.from({ length: Math.max(fewestSteps, trace.steps + 1) }, (_, step) => folded(trace, step));

  const grid = steps.map(
    (_, step) => html`<line class="grid" x1="${x(step)}" x2="${x(step)}" y1="4" y2="${bottom}"/>
      <text class="step" x="${x(step + 0.5)}" y="14">${step}</text>`,
  );
  const waves = trace.signals.map(({ name, values }, row) => {
    const low = header + (row + 1) * rowHeight - 6;
    const level = (step: number): number => (values[step] ? low - 15 : low);
    const wave = steps.map((step, column) => `V${level(step)}H${x(column + 1)}`).join("");
    const truths = values.map(
      (value, step) => html`<text class="step" x="${x(step + 0.5)}" y="${low - 3}">${value ? "T" : "F"}</text>`,
    );
    return html`<text class="signal" x="${left - 8}" y="${low - 3}"><title>${name}</title>${labels[row] ?? ""}</text>
      <path class="high" d="M${left} ${low}${wave}V${low}Z"/>
      <path class="wave" d="M${left} ${level(0)}${wave}"/>${truths}`;
  });
  const [from, to] = [x(trace.loopStart), x(trace.steps)];
  const loop = html`<rect class="band" x="${from}" y="2" width="${to - from}" height="${bottom - 2}"/>
    <path class="bracket" d="M${from} ${bottom - 2}v4H${to}v-4"/>
    <text class="aside" x="${from}" y="${bottom + 15}">repeats for ever</text>`;
  const width = Math.max(x(steps.length) + 4, from + 104);
  return html`<svg class="timing ${verdict}" width="${width}"
    height="${bottom + footer}" role="img" aria-label="${inWords(trace)}">${loop}${grid}${waves}</svg>`;
}

export function shorten(name: string, longest = longestLabel): string {
  const characters = Array.from(name);
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}…` : name;
}

function inWords(trace: Trace): string {
  const signals = trace.signals.map(({ name, values }) => `${name}: ${values.map(Number).join(" ")}`);
  return [...signals, `repeats from step ${trace.loopStart}`].join("; ");
}
