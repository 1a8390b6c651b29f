import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DEPENDENCY_PLUGIN, STAGED_MAVEN, stageModules, stagePomProject } from '../../test/real/support/maven.ts';
import { pomXml } from '../../test/support/pom.ts';
import { remove, write } from './files.ts';
import { bareEnvironment, type Command, run } from './process.ts';
import type { Server } from './server.ts';
import type { Tool } from './tool.ts';

export type PeerName = 'Coursier' | 'Maven';

/** Sets a peer up in `folder` to give the classpath of one `group:name:version`. */
export type Peer = (folder: string, dependency: string) => Tool;

const COURSIER_VERSION = '1.0.30';
const COURSIER_JARS = [`io.get-coursier:interface:${COURSIER_VERSION}`, 'org.slf4j:slf4j-api:1.7.36'];
const BUILD_CLASSPATH = `${DEPENDENCY_PLUGIN}:build-classpath`;

function stagedJar(coordinate: string): string {
  const [group = '', name = '', version = ''] = coordinate.split(':');
  return join(STAGED_MAVEN, ...group.split('.'), name, version, `${name}-${version}.jar`);
}

const jdk = (program: string) => (process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', program) : program);

/** The options that make a JVM trust the server and nobody else. */
async function trustOptions(cwd: string, server: Server): Promise<string[]> {
  const [store, password] = [join(cwd, 'trust.p12'), 'loopback'];
  const options = ['-importcert', '-noprompt', '-file', server.certificate, '-keystore', store, '-storepass', password];
  await run({ argv: [jdk('keytool'), ...options], cwd, env: bareEnvironment(cwd) });
  return [`-Djavax.net.ssl.trustStore=${store}`, `-Djavax.net.ssl.trustStorePassword=${password}`];
}

async function installCoursier(home: string, server: Server): Promise<Peer> {
  await stageModules(COURSIER_JARS);
  const trust = await trustOptions(home, server);
  const classpath = [home, ...COURSIER_JARS.map(stagedJar)].join(delimiter);
  const driver = join(import.meta.dirname, 'CoursierClasspath.java');
  await run({ argv: [jdk('javac'), '-cp', classpath, '-d', home, driver], cwd: home, env: bareEnvironment(home) });

  return (cwd, dependency) => {
    const cache = join(cwd, 'cache');
    const java = [jdk('java'), ...trust, `-Duser.home=${cwd}`, '-cp', classpath];
    const argv = [...java, 'CoursierClasspath', server.url, ...dependency.split(':')];
    return {
      name: 'Coursier',
      command: { argv, cwd, env: { ...bareEnvironment(cwd), COURSIER_CACHE: cache } },
      empty: () => remove(cache),
      classpath: (stdout) => stdout,
    };
  };
}

/** Writes a project whose one settings file stands for both the user's and the machine's. */
function mavenProject(cwd: string, mirror: string, dependencies: string[], jvmOptions: string[]): Command {
  const settings = join(cwd, 'settings.xml');
  write(join(cwd, 'pom.xml'), pomXml('bench:project:1', { dependencies }));
  write(
    settings,
    `<settings><localRepository>${join(cwd, 'repository')}</localRepository>
      <mirrors><mirror><id>only</id><mirrorOf>*</mirrorOf><url>${mirror}</url></mirror></mirrors></settings>`,
  );
  const MAVEN_OPTS = [...jvmOptions, `-Duser.home=${cwd}`].join(' ');
  return {
    argv: ['mvn', '-B', '-q', '-s', settings, '-gs', settings, BUILD_CLASSPATH, '-Dmdep.outputFile=classpath.txt'],
    cwd,
    env: { ...bareEnvironment(cwd), MAVEN_SKIP_RC: '1', MAVEN_OPTS },
  };
}

/** Maven also reads the POMs of versions that lose, and the corpus lacks some of those. */
export const stageLosers = (dependency: string): Promise<void> =>
  stagePomProject({ 'pom.xml': pomXml('bench:project:1', { dependencies: [dependency] }) }, [
    `${DEPENDENCY_PLUGIN}:collect`,
  ]);

async function installMaven(home: string, server: Server): Promise<Peer> {
  await stagePomProject({ 'pom.xml': pomXml('bench:project:1') }, [BUILD_CLASSPATH]);
  const trust = await trustOptions(home, server);
  // A project without dependencies leaves a local repository that holds the plugin and nothing else.
  await run(mavenProject(home, pathToFileURL(STAGED_MAVEN).href, [], []));

  return (cwd, dependency) => ({
    name: 'Maven',
    command: mavenProject(cwd, server.url, [dependency], trust),
    empty() {
      remove(join(cwd, 'repository'), join(cwd, 'classpath.txt'));
      cpSync(join(home, 'repository'), join(cwd, 'repository'), { recursive: true });
    },
    classpath: () => readFileSync(join(cwd, 'classpath.txt'), 'utf8'),
  });
}

export const installPeer = (name: PeerName, home: string, server: Server): Promise<Peer> =>
  (name === 'Maven' ? installMaven : installCoursier)(home, server);

export async function peerVersion(name: PeerName, home: string): Promise<string> {
  if (name === 'Coursier') return `Coursier interface ${COURSIER_VERSION}`;
  const { stdout } = await run({ argv: ['mvn', '-B', '--version'], cwd: home, env: bareEnvironment(home) });
  return /Maven \S*\d/.exec(stdout)?.[0] ?? name;
}

export async function jdkVersion(home: string): Promise<string> {
  const { stdout } = await run({ argv: [jdk('java'), '--version'], cwd: home, env: bareEnvironment(home) });
  return stdout.split(/\s/, 2).join(' ');
}
