const coordinates = (artifact) => `<groupId>bench</groupId><artifactId>${artifact}</artifactId><version>1.0</version>`;

const pom = (...lines) => `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  ${lines.join('\n  ')}
</project>
`;

// Maven gives javac -g by itself. Left alone it would target Java 8, and write classes that javac does not.
const conventions = (javaVersion = `\${java.specification.version}`) => `<properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.source>${javaVersion}</maven.compiler.source>
    <maven.compiler.target>${javaVersion}</maven.compiler.target>
    <maven.compiler.createMissingPackageInfoClass>false</maven.compiler.createMissingPackageInfoClass>
  </properties>
  <build>
    <plugins>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin><artifactId>maven-jar-plugin</artifactId><version>3.4.2</version></plugin>
    </plugins>
  </build>`;

/**
 * @param {import('../builds.js').Build} build
 * @returns {import('../system/files.js').Files}
 */
export function* mavenPoms({ name, projects, javaVersion }) {
  if (projects.length === 1) {
    yield ['pom.xml', pom(coordinates(name), conventions(javaVersion))];
    return;
  }
  const modules = projects.map(({ folder }) => `  <module>${folder}</module>`);
  yield [
    'pom.xml',
    pom(
      coordinates(name),
      '<packaging>pom</packaging>',
      '<modules>',
      ...modules,
      '</modules>',
      conventions(javaVersion),
    ),
  ];
  for (const project of projects) {
    yield [
      `${project.folder}/pom.xml`,
      pom(
        `<parent>${coordinates(name)}<relativePath>../..</relativePath></parent>`,
        `<artifactId>${project.name}</artifactId>`,
        ...(project.parent
          ? [`<dependencies><dependency>${coordinates(project.parent)}</dependency></dependencies>`]
          : []),
      ),
    ];
  }
}
