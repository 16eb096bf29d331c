/**
 * What the benchmark knows of a build tool.
 *
 * @typedef {object} Tool
 * @property {string} name As in `--tools`.
 * @property {string} title
 * @property {() => Promise<string>} install Makes the tool ready and gives its version, or throws to say why it cannot.
 * @property {(build: Build) => import('../system/files.js').Files} scripts
 * @property {(folder: string, build: Build) => Promise<unknown>} [prime] Readies a new copy of a build, untimed.
 * @property {(folder: string, build: Build, cache: Cache) => Promise<import('../system/commands.js').Run>} build
 * @property {(output: string) => Work} [work] What the tool says that it did. A quiet tool has none.
 * @property {{ outputs: string, jars: string, state?: string }} [folders] For Java. `state` is in the build's root.
 * @property {{ pids: () => Promise<number[]>, stop: () => Promise<unknown> }} [daemon]
 *
 * @typedef {{ home: string, installs: string, treadleBin: string }} ToolContext `home` is the tool's alone.
 * @typedef {'on' | 'off' | 'default'} Cache
 * @typedef {{ executed: number, fromCache: number }} Work
 * @typedef {import('../builds.js').Build} Build
 */

/**
 * The numbers that a pattern captures. It throws when a tool's wording has changed, so that no check passes blindly.
 *
 * @param {RegExp} pattern
 * @param {string} output
 */
export function numbersIn(pattern, output) {
  const match = pattern.exec(output);
  if (!match) throw new Error(`Expected ${pattern} in:\n${output.slice(-1000)}`);
  return match.slice(1).map((digits) => Number(digits ?? 0));
}

/**
 * Reads the last line of a Treadle or Gradle build.
 *
 * @param {string} output
 * @returns {Work}
 */
export function actionableTasks(output) {
  const [executed, fromCache] = numbersIn(/actionable tasks?: (?:(\d+) executed,? ?)?(?:(\d+) from cache)?/, output);
  return { executed, fromCache };
}
