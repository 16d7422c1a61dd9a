// Pans and zooms the drawings of the panel's page.

/** A drawing shrinks to fit only as long as its text can be read. */
const leastScale = 0.8;
const limits = { least: 0.1, most: 4 };
const factor = 1.25;

function resize(frame: Element, scale: (now: number, fitting: number) => number): void {
  const svg = frame.querySelector("svg");
  if (!svg) return;
  const { width, height } = svg.viewBox.baseVal;
  const now = svg.getBoundingClientRect().width / width;
  const next = Math.min(limits.most, Math.max(limits.least, scale(now, Math.min(1, frame.clientWidth / width))));
  const [x, y] = [frame.scrollLeft + frame.clientWidth / 2, frame.scrollTop + frame.clientHeight / 2];
  svg.setAttribute("width", String(Math.floor(width * next)));
  svg.setAttribute("height", String(Math.floor(height * next)));
  frame.scrollTo((x * next) / now - frame.clientWidth / 2, (y * next) / now - frame.clientHeight / 2);
}

export function fitAll(): void {
  document.querySelectorAll(".drawing").forEach((frame) => {
    resize(frame, (_, fitting) => Math.max(leastScale, fitting));
    frame.scrollTo(0, 0);
  });
}

function frameAt({ target }: Event): Element | null {
  return target instanceof Element ? target.closest(".drawing") : null;
}

export function enableZoom(): void {
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLElement)) return;
    const [way, frame] = [target.dataset.zoom, target.closest("figure")?.querySelector(".drawing")];
    if (way && frame) resize(frame, (now, fitting) => ({ in: now * factor, out: now / factor })[way] ?? fitting);
  });
  const onWheel = (event: WheelEvent): void => {
    const frame = frameAt(event);
    if (!frame || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    resize(frame, (now) => now * factor ** (-event.deltaY / 100));
  };
  document.addEventListener("wheel", onWheel, { passive: false });
  document.addEventListener("pointermove", (event) => {
    if (event.buttons === 1) frameAt(event)?.scrollBy(-event.movementX, -event.movementY);
  });
}
