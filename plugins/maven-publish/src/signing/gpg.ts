import { basename, dirname, join } from 'node:path';
import { BuildError, type Project } from '@treadle/core';
import { withTemporaryDirectory } from '@treadle/jvm';
import { type Signing, VARIABLES } from '../publication/signing.ts';

const STATUS = '[GNUPG:] ';

/** Writes detached signatures, each mapped to the file that it signs. Secrets reach gpg only through a pipe. */
export async function signFiles(project: Project, signing: Signing, files: ReadonlyMap<string, string>): Promise<void> {
  const key = signing.key.orUndefined();
  if (key === undefined) return new Gpg(project, signing).sign(files);

  await withTemporaryDirectory(project, async (home) => {
    const gpg = new Gpg(project, signing, home.path);
    try {
      await gpg.importKey(key);
      await gpg.sign(files);
    } finally {
      await gpg.stopAgent();
    }
  });
}

class Gpg {
  constructor(
    private readonly project: Project,
    private readonly signing: Signing,
    /** A key ring of its own, in place of the user's. */
    private readonly home?: string,
  ) {}

  async importKey(key: string): Promise<void> {
    // A CI service that allows only one line has '\n' for the line ends.
    const { exitCode, status } = await this.#run(['--import'], key.replace(/(\\r)?\\n/g, '\n').replace(/^\uFEFF/, ''));
    // The 16 among the flags stands for a secret key.
    const hasSecret = [...status.matchAll(/IMPORT_OK (\d+)/g)].some(([, flags]) => Number(flags) & 16);
    if (exitCode === 0 && hasSecret) return;
    // What gpg says may quote the key, so it is not passed on.
    throw new BuildError({
      code: 'signing-failed',
      message: 'The signing key is not an ASCII-armoured secret key.',
      hint: `Set ${VARIABLES.key} to all that 'gpg --armor --export-secret-keys <id>' prints.`,
    });
  }

  async sign(files: ReadonlyMap<string, string>): Promise<void> {
    const keyId = this.signing.keyId.orUndefined();
    // Nobody is there to be asked for the passphrase of a key that comes as a text.
    const passphrase = this.signing.passphrase.orUndefined() ?? (this.home && '');
    const options = [
      ...(keyId === undefined ? [] : ['--local-user', keyId]),
      ...(passphrase === undefined ? [] : ['--pinentry-mode', 'loopback', '--passphrase-fd', '0']),
      ...['--yes', '--armor', '--no-textmode', '--detach-sign'],
    ];
    const input = passphrase === undefined ? undefined : `${passphrase.replace(/\r?\n$/, '')}\n`;
    for (const [signature, file] of files) {
      const { exitCode, status, messages } = await this.#run([...options, '--output', signature, '--', file], input);
      if (exitCode === 0) continue;
      throw new BuildError({
        code: 'signing-failed',
        message: `gpg could not sign '${basename(file)}'.`,
        detail: messages,
        hint: status.includes('INV_SGNR')
          ? `Name a valid key that 'gpg --list-secret-keys' shows in ${VARIABLES.keyId}, or put one in ${VARIABLES.key}.`
          : `Check ${VARIABLES.passphrase}. Without it, gpg's agent must have the passphrase or be able to ask for it.`,
      });
    }
  }

  /** Should this fail, the agent still leaves once it finds its folder gone. */
  async stopAgent(): Promise<void> {
    const executable = this.signing.executable.get();
    const command = basename(executable) === executable ? 'gpgconf' : join(dirname(executable), 'gpgconf');
    for (const args of [['--kill', 'gpg-agent'], ['--remove-socketdir']]) {
      await this.project.exec({ command, args, environment: this.#environment, captureOutput: true }).catch(() => {});
    }
  }

  async #run(args: readonly string[], input?: string): Promise<{ exitCode: number; status: string; messages: string }> {
    const { exitCode, stderr } = await this.project.exec({
      command: this.signing.executable.get(),
      args: ['--batch', '--no-tty', '--status-fd', '2', ...args],
      environment: this.#environment,
      input,
      captureOutput: true,
      ignoreExitCode: true,
    });
    const lines = stderr.trim().split(/\r?\n/);
    return {
      exitCode,
      status: lines.filter((line) => line.startsWith(STATUS)).join('\n'),
      messages: lines.filter((line) => !line.startsWith(STATUS)).join('\n'),
    };
  }

  /** An agent that gpg starts outlives the build, and would keep the secrets in its environment. */
  get #environment(): Record<string, string | undefined> {
    return {
      [VARIABLES.key]: undefined,
      [VARIABLES.passphrase]: undefined,
      ...(this.home && { GNUPGHOME: this.home }),
    };
  }
}
