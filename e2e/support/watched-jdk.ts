import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';

export function realJdk() {
  const javac = () => execFileSync('sh', ['-c', 'command -v javac'], { encoding: 'utf8' }).trim();
  return process.env.JAVA_HOME ?? dirname(dirname(fs.realpathSync(javac())));
}

/**
 * Points the workspace at the real JDK, through commands that count how often a JVM is started. The one that archives
 * classes in a pause is left out, since only time decides whether it comes.
 */
export function watchJdk(workspace) {
  const home = join(workspace.base, 'jdk');
  const log = join(workspace.base, 'jvm-starts');
  fs.mkdirSync(join(home, 'bin'), { recursive: true });
  fs.copyFileSync(join(realJdk(), 'release'), join(home, 'release'));
  fs.writeFileSync(log, '');
  for (const tool of ['java', 'javac']) {
    const text = `#!/bin/sh\ncase $1 in -XX:ArchiveClassesAtExit=*) ;; *) echo $$ >> '${log}' ;; esac\nexec '${join(realJdk(), 'bin', tool)}' "$@"\n`;
    fs.writeFileSync(join(home, 'bin', tool), text, { mode: 0o755 });
  }
  workspace.env.JAVA_HOME = home;
  // An archive for this JDK would push out the one that the other tests share.
  fs.rmSync(join(workspace.home, 'jvm'), { force: true });
  return { home, started: () => fs.readFileSync(log, 'utf8').split('\n').filter(Boolean).map(Number) };
}
