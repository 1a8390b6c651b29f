import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const MEGABYTE = 1024 * 1024;
const blocks: Buffer[] = Array(1024).fill(Buffer.alloc(MEGABYTE, 'PK large'));
const hashOfBlocks = (algorithm: string) =>
  blocks.reduce((hash, block) => hash.update(block), createHash(algorithm)).digest('hex');

test.each(['h2', 'http/1.1'] as const)('a 1 GB jar comes over %s within 200 MB of memory', async (protocol) => {
  const box = await sandbox({ protocol });
  box.repo.module('g:large:1');
  box.server.on('large-1.jar', {
    headers: { 'x-checksum-sha1': hashOfBlocks('sha1') },
    stream: (out) => Readable.from(blocks).pipe(out),
  });
  box.write('peak.cjs', "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));");
  box.env.NODE_OPTIONS = '--require ./peak.cjs';
  box.dependOn('g:large:1');

  for (const command of ['classpath', 'verify']) {
    const { stdout, stderr } = await box.ok(command);
    const peak = Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024;
    console.log(`${command} over ${protocol}: ${peak.toFixed(0)} MB at most`);
    expect(peak).toBeLessThan(200);
    if (command === 'classpath') expect(statSync(stdout.trim()).size).toBe(1024 * MEGABYTE);
  }
  expect(box.lock()).toContain(hashOfBlocks('sha256'));
});
