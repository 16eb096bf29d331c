import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { TREADLE } from '../support/workspace.ts';

const PERSONAL = { CI: undefined, NO_COLOR: undefined, GITHUB_ACTIONS: undefined };

/** A shell in a tmux of its own, with `treadle` on its PATH and none of the user's settings. */
export class Terminal {
  constructor(build, shell) {
    this.build = build;
    for (const program of ['tmux', shell[0]]) {
      const { status } = spawnSync('sh', ['-c', 'command -v "$0"', program]);
      expect(status, `This test needs ${program}. 'npm test' installs it.`).toBe(0);
    }
    const bin = join(build.base, 'bin');
    fs.mkdirSync(bin);
    fs.symlinkSync(TREADLE, join(bin, 'treadle'));
    const env = { PATH: bin + delimiter + process.env.PATH, HOME: build.base, TREADLE_HOME: build.home, ...PERSONAL };
    this.#tmux(['-f', '/dev/null', 'new-session', '-d', '-x', '200', '-y', '50', ...shell], env);
    onTestFinished(() => this.#tmux(['kill-server']));
  }

  get screen() {
    return this.#tmux(['capture-pane', '-p', '-J']);
  }

  /** All that was ever shown and not erased, with what has scrolled away. */
  history({ colours = false } = {}) {
    return this.#tmux(['capture-pane', '-p', '-J', '-S', '-', ...(colours ? ['-e'] : [])]).replace(/ +$/gm, '');
  }

  resize(columns, rows) {
    this.#tmux(['resize-window', '-x', String(columns), '-y', String(rows)]);
  }

  shows(pattern) {
    return expect.poll(() => this.history(), { timeout: 30_000, interval: 50 }).toMatch(pattern);
  }

  type(text) {
    if (text) this.#tmux(['send-keys', '-l', '--', text]);
  }

  /** Presses keys by their names in tmux, and waits for a text. */
  press(keys, expected) {
    this.#tmux(['send-keys', ...keys]);
    return expect.poll(() => this.screen, { timeout: 30_000, interval: 30 }).toContain(expected);
  }

  enter(line, expected) {
    this.type(line);
    return this.press(['Enter'], expected);
  }

  #tmux(args, env) {
    return this.build.tool('tmux', ['-S', join(this.build.base, 'tmux'), ...args], { env });
  }
}
