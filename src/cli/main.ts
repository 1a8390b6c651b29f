import { chunkLoader } from './chunks.ts';
import { answerAtOnce } from './shortcut.ts';

const args = process.argv.slice(2);
if (!answerAtOnce(args)) {
  const { run } = chunkLoader(__dirname, require)('./run.cjs') as typeof import('./run.ts');
  void run(args);
}
