import type { License } from '../pages/data.ts';

/**
 * By SPDX id, the ways in which POMs spell a licence or its address, once reduced to lower-case words. A name that could
 * be several licences, such as "BSD" or "LGPL", is left as it is.
 */
const SPELLINGS: Readonly<Record<string, RegExp>> = {
  'Apache-2.0': /^(apache( public)?|asf|asl|apache org) 2( 0)?$/,
  MIT: /^(opensource org )?mit$/,
  'MIT-0': /^mit (0|no attribution)$/,
  ISC: /^isc$/,
  '0BSD': /^0bsd$/,
  'BSD-2-Clause': /^(opensource org )?(bsd 2 clause|2 clause bsd|simplified bsd)$/,
  'BSD-3-Clause':
    /^(opensource org )?(bsd 3( clause)?|3 clause bsd|(new|revised|modified) bsd|(eclipse distribution|edl) 1 0)$/,
  'EPL-1.0': /^((eclipse public|epl) 1 0|eclipse org legal epl 10)$/,
  'EPL-2.0': /^((eclipse public|epl|eclipse org legal epl) 2 0|eclipse org legal epl 20)$/,
  'MPL-2.0': /^(mozilla public|mpl|mozilla org mpl) 2 0$/,
  'CDDL-1.0': /^cddl 1 0$/,
  'CDDL-1.1': /^cddl 1 1$/,
  'CC0-1.0': /^(cc0( 1 0)?( universal)?|creativecommons org publicdomain zero 1 0)$/,
  'CC-BY-4.0': /^cc by 4 0$/,
  Unlicense: /^unlicense$/,
};
const FILLER = /\b(the|software|licen[cs]es?|version|https?|www|txt|html|php)\b|\bv(?=\d|\b)/g;

/** Gives a well-known licence its SPDX id as its name, so that all its spellings count as one. */
export function normalizeLicense(name: string | undefined, address: string | undefined): License | undefined {
  // The address counts only where there is no name, as POMs often keep one that they were copied with.
  const text = name ?? address;
  if (text === undefined) return undefined;
  const words = text
    .toLowerCase()
    .replace(FILLER, ' ')
    .replace(/[^\p{L}\d+]+/gu, ' ')
    .trim();
  const id = Object.keys(SPELLINGS).find((known) => SPELLINGS[known]?.test(words));
  const url = address && /^https?:\/\//i.test(address) && !address.includes('***') && URL.canParse(address);
  return { name: id ?? text, ...(id && { isId: true }), ...(url && { url: new URL(address).href }) };
}
