/** A small automaton is not blown up past this, nor a large one first shown too small to read. */
const FIT = { most: 1.25, readable: 0.7 };
const ZOOM = { least: 0.05, most: 8 };
const DRAG_PIXELS = 4;

/** Pans and zooms one SVG within its container. */
export class Viewport {
  onClick?: (target: Element) => void;
  private svg?: SVGSVGElement;
  private view = { x: 0, y: 0, scale: 1 };
  /** Until the user moves the picture, it is fitted again whenever it or the panel changes. */
  private moved = false;

  constructor(private readonly container: HTMLElement) {
    new ResizeObserver(() => {
      if (!this.moved) this.fit(FIT.readable);
    }).observe(container);
    container.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    container.addEventListener("pointerdown", (event) => this.press(event));
  }

  show(svg: SVGSVGElement, keepView: boolean): void {
    this.svg = svg;
    this.container.replaceChildren(svg);
    if (keepView && this.moved) this.pan(0, 0);
    else this.fit(FIT.readable);
  }

  fit(least = ZOOM.least): void {
    if (!this.svg) return;
    const [width, height] = [this.svg.width.baseVal.value, this.svg.height.baseVal.value];
    const { clientWidth, clientHeight } = this.container;
    const scale = Math.max(least, Math.min(FIT.most, clientWidth / width, clientHeight / height));
    this.view = { x: Math.max(0, clientWidth - width * scale) / 2, y: (clientHeight - height * scale) / 2, scale };
    this.moved = least === ZOOM.least && scale < FIT.readable;
    this.pan(0, 0);
  }

  zoom(factor: number, x = this.container.clientWidth / 2, y = this.container.clientHeight / 2): void {
    const scale = Math.min(ZOOM.most, Math.max(ZOOM.least, this.view.scale * factor));
    const growth = scale / this.view.scale - 1;
    this.view.scale = scale;
    this.moved = true;
    this.pan((this.view.x - x) * growth, (this.view.y - y) * growth);
  }

  bringIntoView(part: Element): void {
    const [box, frame] = [part.getBoundingClientRect(), this.container.getBoundingClientRect()];
    if (box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom) return;
    this.moved = true;
    this.pan((frame.left + frame.right - box.left - box.right) / 2, (frame.top + frame.bottom - box.top - box.bottom) / 2);
  }

  private pan(right: number, down: number): void {
    const { x, y, scale } = Object.assign(this.view, { x: this.view.x + right, y: this.view.y + down });
    this.svg?.style.setProperty("transform", `translate(${x}px, ${y}px) scale(${scale})`);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const frame = this.container.getBoundingClientRect();
    this.zoom(Math.exp(-event.deltaY / 500), event.clientX - frame.left, event.clientY - frame.top);
  }

  private press(start: PointerEvent): void {
    if (start.button !== 0) return;
    let last = start;
    const gesture = new AbortController();
    const listen = (type: "pointermove" | "pointerup" | "pointercancel", listener: (event: PointerEvent) => void) =>
      this.container.addEventListener(type, listener, { signal: gesture.signal });
    this.container.setPointerCapture(start.pointerId);
    listen("pointermove", (event) => {
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (last === start && Math.hypot(right, down) < DRAG_PIXELS) return;
      last = event;
      this.moved = true;
      this.pan(right, down);
    });
    listen("pointercancel", () => gesture.abort());
    listen("pointerup", () => {
      gesture.abort();
      if (last === start && start.target instanceof Element) this.onClick?.(start.target);
    });
  }
}
