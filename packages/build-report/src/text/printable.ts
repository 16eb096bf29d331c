import { stripVTControlCharacters } from 'node:util';

const INVISIBLE = /[^\P{Cc}\t\n]|[\p{Cs}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

/** Drops what was meant for a terminal, such as colours, and makes all line ends the same. */
export function plain(text: string): string {
  return stripVTControlCharacters(text).replace(/\r\n?/g, '\n');
}

/** Spells out the characters that would be lost on a page, or would turn the text around them backwards. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
