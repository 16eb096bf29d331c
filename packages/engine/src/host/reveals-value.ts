// Shorter values, such as '1' or 'true', turn up in unrelated text all the time.
const SHORTEST_TELLING_VALUE = 6;

export function revealsValue(text: string, value: string): boolean {
  return value.length >= SHORTEST_TELLING_VALUE && text.includes(value);
}
