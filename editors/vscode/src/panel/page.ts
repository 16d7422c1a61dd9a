// The panel's whole page. It holds no script, and may load nothing but our style sheet.

import type { Drawing, Explanation, PanelData, Trace } from "./data";
import { hierarchy } from "./hierarchy";
import { html, Markup } from "./markup";
import { timingDiagram } from "./timing";

export interface StyleSheet {
  address: string;
  /** Its origin, as a content security policy names it. */
  source: string;
}

/** The page for a property or a system, or for a sentence that says why there is none. */
export function page(content: PanelData | string, style: StyleSheet, isUpdating = false): string {
  const body = typeof content === "string" ? html`<p class="quiet">${content}</p>` : subject(content);
  return html`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src ${style.source}; base-uri 'none'; form-action 'none'">
<link rel="stylesheet" href="${style.address}">
<title>Property</title>
</head>
<body>${isUpdating ? html`<p class="updating" role="status">Updating…</p>` : null}<main>${body}</main></body>
</html>`.text;
}

function subject(data: PanelData): Markup {
  return html`<h1>${data.title}</h1>
    ${data.formula === null ? null : html`<pre>${data.formula}</pre>`}
    ${data.system && html`<p class="verdict">${data.system.caption}</p>${figure(data.system)}`}
    ${trace("Counterexample", data.counterexample, "fails")}
    ${data.system && data.property && html`<hr>`}
    ${data.property && explanation(data.property)}`;
}

function explanation(property: Explanation): Markup {
  const { summary, cheaper, automaton, satisfying, violating } = property;
  return html`<p>${summary}</p>
    ${cheaper === null ? null : html`<p>Same meaning, cheaper: <code>${cheaper}</code></p>`}
    <div class="figures">
      <section><h2>Hierarchy</h2>${hierarchy(property)}</section>
      <section><h2>Automaton</h2>${figure(automaton)}<p class="quiet">${automaton.caption}</p></section>
    </div>
    <div class="figures">${trace("Holds on", satisfying, "holds")}${trace("Fails on", violating, "fails")}</div>`;
}

function figure({ svg }: Drawing): Markup | null {
  return svg === null ? null : html`<div class="scroll drawing" tabindex="0">${new Markup(svg)}</div>`;
}

function trace(title: string, run: Trace | null, verdict: "holds" | "fails"): Markup | null {
  return run && html`<section><h2>${title}</h2><div class="scroll">${timingDiagram(run, verdict)}</div></section>`;
}
