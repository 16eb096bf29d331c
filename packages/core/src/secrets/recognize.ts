/** Shorter values, such as '1' or 'true', turn up in unrelated text all the time. */
export const SHORTEST_TELLING_VALUE = 6;

const CREDENTIAL_NAME = /token|secret|passw|passphrase|credential|\b(pass|auth|pin|pat|(api)?key)\b/;

/** Credentials that are known by their surroundings. The first group is the credential. */
export const CREDENTIAL_SHAPES = [
  /:\/\/([^\s/?#]{1,2000})@/dg,
  /[?&][\w-]{0,40}(?:token|key|secret|password|signature|credential)=([^&\s"'<>]+)/dgi,
  /\bauthorization"?\s?[:=]\s?"?(?:basic|bearer|token) ([^\s"']+)/dgi,
  /(?:pass(?:word|wd|phrase)|secret|token|(?:api|access|private|secret)[_.-]?key)(?:=|": ?(?="))("[^"\n]*"|'[^'\n]*'|[^\s"'&]+)/dgi,
];

/** Whether a variable, property, option or input with this name is likely to hold a credential. */
export function namesCredential(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[^A-Za-z]+/g, ' ');
  return [words, name].some((text) => CREDENTIAL_NAME.test(text.toLowerCase()));
}

export function revealsValue(text: string, value: string): boolean {
  return value.length >= SHORTEST_TELLING_VALUE && text.includes(value);
}

/** How a program may print a value: a line at a time, only the password in it, as in JSON, in a URL or in Base64. */
export function spellingsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  return [
    ...value.split(/[\r\n]+/).map((line) => line.trim()),
    /:\/\/[^\s/:]*:([^\s/]+)@/.exec(value)?.[1] ?? '',
    JSON.stringify(value).slice(1, -1),
    encodeURIComponent(bytes.toString()),
    bytes.toString('base64').replace(/=+$/, ''),
  ];
}
