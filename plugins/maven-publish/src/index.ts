export type { MavenPublishHandles } from './handles.ts';
export { mavenPublish } from './maven-publish-plugin.ts';
export type { MavenPom } from './metadata/maven-pom.ts';
export type { Signing } from './signing/signing.ts';
export type { PublishingRepositories } from './upload/repositories.ts';
