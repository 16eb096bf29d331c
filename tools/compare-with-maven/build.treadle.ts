import { BuildError, defineBuild } from '@treadle/core';
import { explainDifferences } from './buildSrc/src/explain.ts';
import { mavenSide } from './buildSrc/src/maven-side.ts';
import { treadleSide } from './buildSrc/src/treadle-side.ts';

const ROOTS = [
  'org.springframework.boot:spring-boot-starter-web:3.5.6',
  'org.springframework.boot:spring-boot-starter-data-jpa:3.5.6',
  'com.fasterxml.jackson.core:jackson-databind:2.18.2',
  'io.netty:netty-all:4.1.115.Final',
  'com.squareup.okhttp3:okhttp:4.12.0',
  'org.apache.hadoop:hadoop-client:3.4.1',
  'org.apache.spark:spark-sql_2.13:3.5.3',
  'com.google.guava:guava:32.1.2-jre',
  'io.grpc:grpc-netty:1.68.1',
  'org.apache.kafka:kafka-clients:3.8.1',
  'org.apache.poi:poi-ooxml:5.3.0',
  'software.amazon.awssdk:s3:2.29.20',
  'org.eclipse.jetty:jetty-server:12.0.15',
  'org.mockito:mockito-core:5.14.2',
  'org.apache.logging.log4j:log4j-core:2.24.2',
];

export default defineBuild((project) => {
  project.tasks.register('compare', (task) =>
    task.doLast(async () => {
      const unexplained: string[] = [];
      for (const root of project.providers.property('roots').orUndefined()?.split(',') ?? ROOTS) {
        const [treadle, maven] = await Promise.all([treadleSide(project, root), mavenSide(project, root)]);
        const differences = await explainDifferences(treadle, maven);
        console.log(
          `${root}: ${treadle.fileCount} files, Maven has ${maven.fileCount}; ${differences.length} modules differ`,
        );
        for (const { summary, rule } of differences) {
          console.log(`  ${summary}: ${rule ?? 'NOT EXPLAINED'}`);
          if (!rule) unexplained.push(summary);
        }
      }
      if (unexplained.length === 0) return;
      throw new BuildError({
        code: 'unexplained',
        message: 'No rule explains these differences.',
        detail: unexplained.join('\n'),
      });
    }),
  );
});
