import { BuildError, type Plugin, type Settings, type SettingsDefinition, type SettingsPlugin } from '@treadle/core';
import { withinConfiguration } from '@treadle/core/host';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { checkSettings } from './check-settings.ts';

interface ResolvedSettings extends Pick<ConfiguredBuild, 'settingsPlugins' | 'conventions'> {
  /** With all that the plugins added. */
  readonly definition: SettingsDefinition | undefined;
}

/** Checks the settings, and applies their plugins once each. */
export function resolveSettings(definition: SettingsDefinition | undefined): ResolvedSettings {
  const settingsPlugins = new Map<SettingsPlugin, SettingsPlugin | undefined>();
  const conventions = new Map<Plugin, SettingsPlugin | undefined>();
  if (!definition) return { definition, settingsPlugins, conventions };
  const { origin } = definition;

  function expand(settings: Settings, owner: SettingsPlugin | undefined): Settings {
    checkSettings(settings, owner?.origin ?? origin, owner && `Settings plugin '${owner.id}' returned this.`);
    let inherited: Settings = {};
    for (const plugin of settings.plugins ?? []) {
      if (settingsPlugins.has(plugin)) continue;
      if ([...settingsPlugins.keys()].some(({ id }) => id === plugin.id)) {
        throw new BuildError({
          code: 'bad-plugin',
          message: `Two different plugins with the id '${plugin.id}' are applied to the settings.`,
          location: origin,
          hint: 'Give one of them another id, or install a single version of it.',
        });
      }
      settingsPlugins.set(plugin, owner);
      // A task class that is made in there may close over values of the settings script.
      const added = withinConfiguration(new Map(), () => plugin.apply(settings));
      inherited = merge(inherited, expand(added, plugin)) as Settings;
    }
    for (const plugin of settings.allProjects ?? []) if (!conventions.has(plugin)) conventions.set(plugin, owner);
    return merge(inherited, settings) as Settings;
  }
  const settings = expand(definition.settings, undefined);
  return { definition: { ...definition, settings }, settingsPlugins, conventions };
}

function merge(weaker: unknown, stronger: unknown): unknown {
  if (weaker === undefined || stronger === undefined) return stronger ?? weaker;
  if (Array.isArray(stronger)) return [...(weaker as unknown[]), ...stronger];
  if (typeof stronger !== 'object' || stronger === null) return stronger;
  const merged: Record<string, unknown> = { ...weaker };
  for (const [key, value] of Object.entries(stronger)) merged[key] = merge(merged[key], value);
  return merged;
}
