import { answerAtOnce } from './shortcut.ts';

const args = process.argv.slice(2);
if (!answerAtOnce(args)) void import('./run.ts').then(({ run }) => run(args));
