// Gradle gives javac -g by itself. Version 4.4.1 knows no Java after 12 and would target that.
const conventions = (scope, javaVersion) => `${scope} {
    apply plugin: 'java-library'
    version = '1.0'
    tasks.withType(JavaCompile) {
        options.encoding = 'UTF-8'
        options.incremental = true
        def level = ${javaVersion ? `'${javaVersion}'` : "System.getProperty('java.specification.version')"}
        options.compilerArgs += ['-source', level, '-target', level]
    }
}
`;

/**
 * @param {import('../builds.js').Build} build
 * @returns {import('../system/files.js').Files}
 */
export function* gradleScripts({ name, projects, javaVersion }) {
  const subprojects = projects.filter(({ folder }) => folder !== '.');
  const includes = subprojects.map((project) => `include 'libs:${project.name}'\n`);
  yield ['settings.gradle', `rootProject.name = '${name}'\n${includes.join('')}`];
  yield [
    'build.gradle',
    conventions(subprojects.length > 0 ? "configure(project(':libs').subprojects)" : 'allprojects', javaVersion),
  ];
  for (const { folder, parent } of subprojects) {
    if (parent) yield [`${folder}/build.gradle`, `dependencies {\n    implementation project(':libs:${parent}')\n}\n`];
  }
}
