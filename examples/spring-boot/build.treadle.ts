import { defineBuild } from '@treadle/core';
import { application } from '@treadle/plugin-application';
import { platform } from '@treadle/plugin-java-library';

export default defineBuild((project) => {
  const app = project.apply(application);
  app.mainClass.set('greeter.GreeterService');
  app.dependencies.implementation(
    platform('org.springframework.boot:spring-boot-dependencies:3.5.6'),
    'org.springframework.boot:spring-boot-starter-web',
  );
  app.dependencies.testImplementation('org.junit.jupiter:junit-jupiter');

  // Spring matches request parameters by name.
  app.tasks.compileJava.configure((task) => task.compilerArgs.add('-parameters'));
});
