import fs from 'node:fs';
import { join } from 'node:path';
import { Spec, Validation } from '@cyclonedx/cyclonedx-library';
import { expect, inject } from 'vitest';
import { openPage } from '../../../e2e/support/browser.ts';

/** Ends a script and a comment, opens a dialog, asks for an image, and has a bell and a change of direction. */
export const HOSTILE = `</script><!--<img src=x onerror="alert(1)">&amp;'$&\u0007\u202e`;
export const HOSTILE_AS_SHOWN = `</script><!--<img src=x onerror="alert(1)">&amp;'$&\\u0007\\u202e`;

export const escapeXml = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** What a page shows, without a browser. */
export const dataOf = (build, name) =>
  JSON.parse(/id="data">(.*?)<\/script>/s.exec(build.read(`build/reports/${name}/index.html`))[1]);

/** Opens a copy of the page that is alone in its folder. */
export function open(build, name) {
  const file = join(fs.mkdtempSync(join(inject('scratch'), 'page-')), 'index.html');
  fs.writeFileSync(file, build.read(`build/reports/${name}/index.html`));
  return openPage(file);
}

export const sectionOf = (page, heading) =>
  page.locator('section', { has: page.getByRole('heading', { name: heading }) }).innerText();

const validator = new Validation.JsonStrictValidator(Spec.Version.v1dot6);

/** The SBOM, once the official schema has accepted it and all its references lead somewhere. */
export async function validSbom(build) {
  const text = build.read('build/reports/sbom/bom.json');
  expect(await validator.validate(text)).toBeNull();
  expect(await validator.validate(text.replace('"application"', '"thing"'))).not.toBeNull();
  const bom = JSON.parse(text);
  const refs = [bom.metadata.component, ...bom.components].map((component) => component['bom-ref']);
  expect(bom.dependencies.map(({ ref }) => ref)).toEqual([...new Set(refs)]);
  expect(refs).toEqual(expect.arrayContaining(bom.dependencies.flatMap(({ dependsOn }) => dependsOn)));
  return {
    subject: bom.metadata.component,
    components: Object.fromEntries(bom.components.map((component) => [component['bom-ref'], component])),
    needs: Object.fromEntries(bom.dependencies.map(({ ref, dependsOn }) => [ref, dependsOn])),
  };
}
