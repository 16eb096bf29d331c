import { BuildError, didYouMean, type Origin } from '@treadle/core';
import { isPlugin } from '@treadle/core/host';
import { isTimeout, parseHttpUrl, URL_EXAMPLE } from '../../cache/remote/remote-config.ts';

type Shape = { readonly [key: string]: Shape | readonly [expected: string, test: (value: unknown) => boolean] };

const SECRET_VARIABLES = 'Set TREADLE_CACHE_TOKEN, TREADLE_CACHE_USERNAME and _PASSWORD, or TREADLE_CACHE_SIGNING_KEY.';
const FLAG = ['true or false', (value: unknown) => typeof value === 'boolean'] as const;

const SETTINGS: Shape = {
  name: ["text without '/', '\\' or ':'", (value) => typeof value === 'string' && /^[^/\\:\p{Cc}]+$/u.test(value)],
  include: [
    "a list of folders, such as ['app']",
    (value) => Array.isArray(value) && value.every((entry) => typeof entry === 'string' || typeof entry === 'function'),
  ],
  plugins: [
    "a list of plugins made with defineSettingsPlugin. One for projects goes under 'allProjects'",
    (value) => Array.isArray(value) && value.every((entry) => entry?.kind === 'settings-plugin'),
  ],
  allProjects: [
    "a list of plugins made with definePlugin. One for the settings goes under 'plugins'",
    (value) => Array.isArray(value) && value.every(isPlugin),
  ],
  buildCache: {
    local: { maxSizeMb: ['a number above 0', (value) => typeof value === 'number' && value > 0] },
    remote: {
      url: [URL_EXAMPLE, (value) => typeof value === 'string' && (value === '' || parseHttpUrl(value) !== undefined)],
      push: FLAG,
      caFile: ['the path of a file', (value) => typeof value === 'string'],
      timeoutSeconds: ['a number above 0', isTimeout],
      allowInsecureProtocol: FLAG,
    },
  },
};

/** Scripts are not type-checked when they run, so a slip in the settings would otherwise go unnoticed. */
export function checkSettings(settings: unknown, origin: Origin, detail?: string): void {
  const reject = (message: string, hint?: string): BuildError =>
    new BuildError({ code: 'bad-settings', message, detail, location: origin, hint });

  function check(value: unknown, shape: Shape, prefix: string): void {
    if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Promise) {
      throw reject(`${prefix ? `The setting '${prefix.slice(0, -1)}'` : 'The settings'} must be an object.`);
    }
    for (const [key, member] of Object.entries(value)) {
      const rule = Object.hasOwn(shape, key) ? shape[key] : undefined;
      const known = Object.keys(shape);
      if (!rule && prefix === 'buildCache.remote.' && /credential|user|password|token|sign/i.test(key)) {
        throw reject(`There is no setting '${prefix}${key}': secrets come from the environment.`, SECRET_VARIABLES);
      }
      if (!rule)
        throw reject(`There is no setting '${prefix}${key}'.`, didYouMean(key, known) ?? `Use: ${known.join(', ')}.`);
      if (member === undefined) continue;
      if (!Array.isArray(rule)) check(member, rule as Shape, `${prefix}${key}.`);
      else if (!rule[1](member)) throw reject(`The setting '${prefix}${key}' must be ${rule[0]}.`);
    }
  }
  check(settings, SETTINGS, '');
}
