const DIRECTIONS: Readonly<Record<string, readonly [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Moves the focus to the nearest link in the arrow's direction. So a drawing of many tasks is one stop for Tab. */
export function followArrowKeys(event: KeyboardEvent): void {
  const direction = DIRECTIONS[event.key];
  const from = event.target;
  if (!direction || event.altKey || event.metaKey || !(from instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  const [x, y] = direction;
  const origin = from.getBoundingClientRect();
  const links = [...(event.currentTarget as HTMLElement).querySelectorAll('a')];
  const own = links.indexOf(from);
  let [nearest, least] = [from, Infinity];
  for (const [index, link] of links.entries()) {
    const { left, top } = link.getBoundingClientRect();
    // Short tasks start at the same pixel, and then their order decides.
    const [right, down] = [left - origin.left + (index - own) * 1e-6, top - origin.top];
    const [ahead, aside] = [right * x + down * y, Math.abs(right * y + down * x)];
    const distance = x === 0 ? ahead * 100 + aside : ahead + aside * 100;
    if (ahead > 0 && distance < least) [nearest, least] = [link, distance];
  }
  nearest.focus();
}
