import type { Project, Property } from '@treadle/core';

/** How the published files are signed with `gpg`. */
export interface Signing {
  /** Default: whether `key` or `keyId` is set. */
  readonly enabled: Property<boolean>;
  /** Anything that `gpg --local-user` takes. Default: `TREADLE_SIGNING_KEY_ID`, or else gpg's default key. */
  readonly keyId: Property<string>;
  /** An ASCII-armoured secret key, to use in place of the user's key ring. Default: `TREADLE_SIGNING_KEY`. */
  readonly key: Property<string>;
  /** Default: `TREADLE_SIGNING_PASSPHRASE`, or else gpg's agent asks for it. */
  readonly passphrase: Property<string>;
  /** A path, or a name on the `PATH`. Default: `gpg`. */
  readonly executable: Property<string>;
}

export const VARIABLES = {
  keyId: 'TREADLE_SIGNING_KEY_ID',
  key: 'TREADLE_SIGNING_KEY',
  passphrase: 'TREADLE_SIGNING_PASSPHRASE',
};

export function createSigning({ objects, providers }: Project): Signing {
  // A CI service hands over a secret that it does not have as an empty text.
  const fromEnvironment = (name: keyof typeof VARIABLES): Property<string> =>
    objects
      .property<string>(`the signing ${name}`)
      .convention(providers.env(VARIABLES[name]).map((text) => text || undefined));
  const [keyId, key] = [fromEnvironment('keyId'), fromEnvironment('key')];
  return {
    enabled: objects.property<boolean>().convention(key.orElse(keyId).map(Boolean).orElse(false)),
    keyId,
    key,
    passphrase: fromEnvironment('passphrase'),
    executable: objects.property<string>().convention('gpg'),
  };
}
