import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { onTestFinished } from 'vitest';

/** The XML of a dependency, from 'group:name:version'. */
export function dependency(notation, more = '') {
  const [group, name, version] = notation.split(':');
  const versionXml = version ? `<version>${version}</version>` : '';
  return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId>${versionXml}${more}</dependency>`;
}

export const needs = (...dependencies) => `<dependencies>${dependencies.join('')}</dependencies>`;
export const manages = (...dependencies) =>
  `<packaging>pom</packaging><dependencyManagement>${needs(...dependencies)}</dependencyManagement>`;

/** A Maven repository in a folder, which can also be served on loopback, and then takes uploads. */
export class MavenRepository {
  requests = [];
  /** Returns a status code to answer with instead of the file, or 'stall', 'cut' or 'pause' to stop partway through it. */
  intercept = () => undefined;

  constructor(directory) {
    this.directory = directory;
  }

  put(path, content, { checksum = createHash('sha1').update(content).digest('hex') } = {}) {
    const file = join(this.directory, path);
    fs.mkdirSync(dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
    if (checksum) fs.writeFileSync(`${file}.sha1`, checksum);
    return this;
  }

  publish(notation, xml = '', { save = (text) => text } = {}) {
    const [group, name, version] = notation.split(':');
    const stem = `${group.replaceAll('.', '/')}/${name}/${version}/${name}-${version}`;
    const identity = `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
    this.put(`${stem}.pom`, save(`<project>\n<modelVersion>4.0.0</modelVersion>\n${identity}\n${xml}\n</project>`));
    return xml.includes('<packaging>pom') ? this : this.put(`${stem}.jar`, `content of ${notation}`);
  }

  async serve() {
    const server = createServer((request, response) => {
      this.requests.push(request.url);
      const file = join(this.directory, new URL(request.url, 'http://host').pathname);
      const isUpload = request.method === 'PUT';
      const status = this.intercept(request, response) ?? (isUpload ? 201 : fs.existsSync(file) ? 200 : 404);
      if (status === 201) {
        fs.mkdirSync(dirname(file), { recursive: true });
        pipeline(request, fs.createWriteStream(file), () => response.writeHead(status).end());
        return;
      }
      if (typeof status === 'string') {
        response.writeHead(200, { 'content-length': fs.statSync(file).size });
        response.write(fs.readFileSync(file).subarray(0, 3), () => status === 'cut' && response.destroy());
        if (status === 'pause') setTimeout(() => response.end(fs.readFileSync(file).subarray(3)), 1500);
        return;
      }
      response.writeHead(status, status === 401 ? { 'www-authenticate': 'Basic realm="test"' } : {});
      response.end(status === 200 ? fs.readFileSync(file) : '');
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => {
      server.closeAllConnections();
      server.close();
    });
    this.url = `http://127.0.0.1:${server.address().port}/`;
    return this;
  }
}
