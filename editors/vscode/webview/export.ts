const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "font-weight", "opacity"];

/** The drawing as a file of its own: the runs keep their colours, on paper's palette whatever the theme. */
export function standalone(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  copy.removeAttribute("style");
  for (const marked of copy.querySelectorAll(".cursor")) marked.classList.remove("cursor");
  // Styles are only computed for what is in the page.
  const paper = Object.assign(document.createElement("div"), { className: "paper" });
  paper.append(copy);
  document.body.append(paper);
  for (const shape of copy.querySelectorAll("path, polygon, text")) {
    const style = getComputedStyle(shape);
    for (const property of PAINT) shape.setAttribute(property, style.getPropertyValue(property));
  }
  paper.remove();
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(copy)}\n`;
}
