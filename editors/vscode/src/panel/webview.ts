// The script of the panel's page: shows what the extension sends, and reports clicks.

import type { FromPage, ToPage } from "./messages";
import { enableZoom, fitAll } from "./zoom";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const filled = new WeakMap<Element, string>();

/** What has not changed is left alone, and so keeps its zoom and its scrolling. */
function fill(selector: string, markup: string): boolean {
  const element = document.querySelector(selector);
  if (!element || filled.get(element) === markup) return false;
  const scrolled = element.querySelector(".scroll")?.scrollLeft ?? 0;
  filled.set(element, markup);
  element.innerHTML = markup;
  element.querySelector(".scroll")?.scrollTo(scrolled, 0);
  return true;
}

window.addEventListener("message", ({ data, origin }: MessageEvent<ToPage>) => {
  if (origin !== window.origin) return;
  const focused = document.activeElement?.getAttribute("data-message");
  document.querySelector(".updating")?.toggleAttribute("hidden", !data.isUpdating);
  if (fill("main", data.main)) fitAll();
  if (fill("#playground", data.playground) && focused && document.hasFocus()) {
    const buttons = Array.from(document.querySelectorAll("button"));
    buttons.find((button) => button.dataset.message === focused)?.focus({ preventScroll: true });
  }
});

document.addEventListener("click", ({ target }) => {
  const message = target instanceof HTMLElement ? target.dataset.message : undefined;
  if (message) extension.postMessage(JSON.parse(message) as FromPage);
});

enableZoom();
extension.postMessage({ kind: "ready" });
