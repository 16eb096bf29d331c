import { DefaultFileCollection } from '../files/file-collection.ts';
import { DefaultProperty } from '../providers/property.ts';
import { refuseAssignment } from '../providers/refuse-assignment.ts';

/** The properties among a plugin's handles are its extension. Each gets a name for messages, and cannot be replaced. */
export function adoptExtension(handles: unknown, pluginId: string, projectPath: string): void {
  if (typeof handles !== 'object' || handles === null) return;
  for (const name of Object.keys(handles)) {
    // The descriptor, because a getter may do work.
    const { value, configurable } = Object.getOwnPropertyDescriptor(handles, name) as PropertyDescriptor;
    if (!(value instanceof DefaultProperty || value instanceof DefaultFileCollection)) continue;
    value.displayName ??= `property '${name}' of plugin '${pluginId}' in project '${projectPath}'`;
    if (configurable) refuseAssignment(handles, name, value);
  }
}
