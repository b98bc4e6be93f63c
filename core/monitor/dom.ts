/** Builds elements. Strings become text, never markup. */

export type Child = Node | string | undefined | false;

/** `el("p.note", {}, "text")` */
export function el<K extends keyof HTMLElementTagNameMap>(
  name: K | `${K}.${string}`,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const [tag, ...classes] = name.split(".");
  const element = Object.assign(document.createElement(tag as K), properties);
  if (classes.length > 0) element.classList.add(...classes);
  element.append(...children.filter((child) => child !== undefined && child !== false));
  return element;
}

/** Leaves the element alone if it says this already, so that a selection in it survives. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** A colour of the theme. */
export function themed(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
