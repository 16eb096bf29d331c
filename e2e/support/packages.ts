import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { inject, onTestFinished } from 'vitest';

/** The bytes of a small npm package. */
export function tarballOf(manifest, files = {}) {
  const folder = fs.mkdtempSync(join(inject('scratch'), 'package-'));
  for (const [name, text] of Object.entries({ 'package.json': JSON.stringify(manifest), ...files })) {
    fs.mkdirSync(dirname(join(folder, 'package', name)), { recursive: true });
    fs.writeFileSync(join(folder, 'package', name), text);
  }
  return execFileSync('tar', ['-cz', 'package'], { cwd: folder });
}

/** A registry on loopback with these `[manifest, files]`, each also at `/<index>.tgz`. */
export async function serveRegistry(packages) {
  const tarballs = packages.map(([manifest, files]) => tarballOf(manifest, files));
  const requests = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.slice(1));
    requests.push(path);
    const versions = packages.flatMap(([manifest], index) =>
      manifest.name === path ? [[manifest.version, { ...manifest, dist: { tarball: `${url}${index}.tgz` } }]] : [],
    );
    const latest = versions.at(-1)?.[0];
    const body = latest
      ? JSON.stringify({ name: path, 'dist-tags': { latest }, versions: Object.fromEntries(versions) })
      : tarballs[/^(\d+)\.tgz$/.exec(path)?.[1]];
    response.writeHead(body ? 200 : 404, { 'content-type': latest ? 'application/json' : 'application/octet-stream' });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}/`;
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  return { url, tarballs, requests, stop };
}
