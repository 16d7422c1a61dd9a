// The panel's page. It may load nothing but our style sheet and our script, which fills it.

import type { Drawing, Explanation, PanelData, Trace } from "./data";
import { hierarchy } from "./hierarchy";
import { html, Markup } from "./markup";
import { button } from "./playground";
import { prose, reading } from "./reading";
import type { Example } from "./run";
import { timingDiagram } from "./timing";

export interface Resources {
  style: string;
  script: string;
  /** Their origin, as a content security policy names it. */
  source: string;
  /** A secret that only our script has. */
  nonce: string;
}

export function page({ style, script, source, nonce }: Resources): string {
  return html`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src ${source}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
<link rel="stylesheet" href="${style}">
<title>Property</title>
</head>
<body><p class="updating" role="status" hidden>Updating…</p><main></main>
<script nonce="${nonce}" src="${script}"></script></body>
</html>`.text;
}

/** What the page says of a property or a system, or a sentence that says why there is none. */
export function main(content: PanelData | string): string {
  return (typeof content === "string" ? html`<p class="quiet">${content}</p>` : subject(content)).text;
}

function subject(data: PanelData): Markup {
  const { property, system } = data;
  return html`<h1>${data.title}</h1>
    ${data.formula === null ? null : html`<pre>${data.formula}</pre>`}
    ${property && html`<div class="reading">${reading(property.english)}</div>`}
    ${system && html`<p class="verdict">${system.caption}</p>`}
    ${trace("Counterexample", data.counterexample, "counterexample")}
    ${system && figure(system)}
    ${property && explanation(property)}`;
}

function explanation(property: Explanation): Markup {
  const { summary, cheaper, cheaperLabel, automaton, satisfying, violating } = property;
  return html`<div class="figures">
      ${trace("Holds on", satisfying, "satisfying")}${trace("Fails on", violating, "violating")}
    </div>
    <section id="playground"></section>
    <h2>Cost</h2><p>${prose(summary)}</p>
    ${cheaper === null ? null : html`<p>${cheaperLabel}: <code>${cheaper}</code></p>`}
    <h2>Automaton</h2>${figure(automaton)}<p class="quiet">${automaton.caption}</p>
    <h2>Hierarchy</h2>${hierarchy(property)}`;
}

function figure({ svg }: Drawing): Markup | null {
  if (svg === null) return null;
  return html`<figure>
    <div class="tools">
      <button data-zoom="out" aria-label="Zoom out">−</button><button data-zoom="in" aria-label="Zoom in">+</button>
      <button data-zoom="fit">Fit</button>
    </div>
    <div class="drawing" tabindex="0">${new Markup(svg)}</div></figure>`;
}

function trace(title: string, run: Trace | null, example: Example): Markup | null {
  if (!run) return null;
  return html`<section><h2>${title} ${button({ kind: "load", example }, "Try it", `Try the run: ${title}`)}</h2>
    <div class="scroll">${timingDiagram(run, example === "satisfying" ? "holds" : "fails")}</div></section>`;
}
