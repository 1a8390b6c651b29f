import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { npmSandbox, want } from './project.ts';

test('the runtime packages are on the classpath, as the same jars on every machine', async () => {
  const { box, registry } = await npmSandbox('lib@1.0.0\n lib@2.0.0\n tool@1.0.0');
  registry.package('native@1.0.0', { os: [process.platform] });
  registry.package('@ui/kit@1.0.0', {
    dependencies: { lib: '1.0.0' },
    optionalDependencies: { native: '1.0.0' },
    files: { 'dist/kït.css': 'p {}' },
  });
  const settings = [
    { '@ui/kit': '1.0.0', lib: '2.0.0' },
    { devDependencies: { tool: '1.0.0' }, webjars: true },
  ] as const;
  const { lines } = await want(box, ...settings).ok('classpath --format lines', { env: { TZ: 'Pacific/Auckland' } });
  expect(lines.map((path) => basename(path))).toEqual(['ui__kit-1.0.0.jar', 'lib-2.0.0.jar', 'lib-1.0.0.jar']);

  const [kit = ''] = lines;
  const entries = unzipSync(readFileSync(kit));
  const text = (path: string) => Buffer.from(entries[path] ?? []).toString();
  expect(text('META-INF/resources/webjars/ui__kit/1.0.0/dist/kït.css')).toBe('p {}');
  expect(text('META-INF/maven/org.webjars.npm/ui__kit/pom.properties')).toContain('version=1.0.0');
  expect(entries).toHaveProperty(['META-INF/resources/webjars/']);

  const clone = want(box.checkout('clone', { ownStore: true }), ...settings);
  const other = await clone.ok('classpath --format lines', { env: { TZ: 'America/Lima' } });
  const bytes = (paths: string[]) => paths.map((path) => readFileSync(path));
  expect(bytes(other.lines)).toEqual(bytes(lines));

  rmSync(kit, { force: true });
  expect(bytes((await box.ok('classpath --format lines --offline')).lines)).toEqual(bytes(other.lines));
});
