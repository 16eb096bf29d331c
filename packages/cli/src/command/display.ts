import type { BuildEvent, BuildListener } from '@treadle/engine';
import { GitHubAnnotations } from '../console/github-annotations.ts';
import { JsonStream, writeEvent } from '../console/json/json-stream.ts';
import { StatusTracker } from '../console/live/status-tracker.ts';
import { COLOURS } from '../console/palette.ts';
import { type ConsoleOptions, PlainConsole } from '../console/plain-console.ts';
import type { Streams } from '../console/streams.ts';
import { chooseStyle } from '../console/style.ts';

/** Starts to show one build, in all the ways that the flags and the environment ask for. */
export function displayBuild(
  options: ConsoleOptions,
  streams: Streams,
  build: { readonly rootDirectory: string; readonly signal: AbortSignal },
): BuildListener {
  const isQuiet = options.level === 'quiet';
  const listeners: { handle(event: BuildEvent): void }[] = [];
  if (streams.events) {
    listeners.push(new JsonStream(streams.events, options, build));
  } else {
    const { isLive, palettes } = chooseStyle(options.mode, process);
    // It comes first, so that the status has gone when the summary is printed.
    if (isLive && !isQuiet) listeners.push(new StatusTracker(streams.showStatus, palettes.stdout === COLOURS));
    const showsProgress = !isLive || options.level === 'info';
    listeners.push(new PlainConsole(options, streams, { palettes, showsProgress, signal: build.signal }));
  }
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE } = process.env;
  if (GITHUB_ACTIONS === 'true') {
    // The runner reads both streams, and a script may be reading what a quiet build prints.
    const out = isQuiet ? streams.stderr : streams.stdout;
    listeners.push(new GitHubAnnotations(out, GITHUB_WORKSPACE || build.rootDirectory));
  }
  return (event) => {
    for (const listener of listeners) listener.handle(event);
  };
}

/** Says what happens between continuous builds: that one has ended or, with a `change`, that the next begins. */
export function displayPause({ level }: ConsoleOptions, { events, stdout }: Streams, change?: string): void {
  if (events && change) writeEvent(events, 'changed', { description: change });
  else if (events) writeEvent(events, 'waiting', {});
  else if (level === 'quiet') return;
  else if (change) stdout.write(`\nBuilding again, because of a change to ${change}.\n`);
  else stdout.write('\nWaiting for changes. Ctrl-C ends it.\n');
}
