import { expect, test } from 'vitest';
import { stagedSandbox } from '../support/index.ts';
import { SCALA_2_13, SCALATEST, stageEngines } from '../support/modules.ts';

test('a machine that never had a network compiles and tests Scala from a bundle', async () => {
  await stageEngines();
  const box = await stagedSandbox();
  await box.manifest(`scala: ${SCALA_2_13}\ndependencies: {test: [${SCALATEST}]}`).ok('bundle create deps.zip');
  await box.server.stop();

  const far = box
    .checkout('far', { ownStore: true })
    .manifest(box.read('resolve.yaml'))
    .write('resolve.lock', box.lock());
  far.write(
    'src/test/scala/SumSuite.scala',
    'class SumSuite extends org.scalatest.funsuite.AnyFunSuite { test("adds") { assert(1 + 1 == 2) } }',
  );
  await far.ok(['bundle', 'load', box.path('deps.zip')]);
  const { stdout, stderr } = await far.ok('test');
  expect(stdout + stderr).toContain('1 passed');
  await far.ok('verify');
});
