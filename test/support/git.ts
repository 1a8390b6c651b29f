import type { Arguments, Sandbox } from './sandbox.ts';

/** The output of a git command that must succeed. */
export async function git(box: Sandbox, args: Arguments): Promise<string> {
  const { code, stdout, stderr } = await box.exec(typeof args === 'string' ? `git ${args}` : ['git', ...args]);
  if (code !== 0) throw new Error(`git ${args} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

export async function commitAll(box: Sandbox): Promise<void> {
  await git(box, 'add --all');
  await git(box, 'commit --allow-empty --message change');
}

/** Makes the project a git repository, with all that it holds committed on `main`. */
export async function initGit(box: Sandbox): Promise<void> {
  box.env.GIT_CONFIG_NOSYSTEM = '1';
  box.write(`${box.home}/.gitconfig`, '[user]\nname = Test\nemail = test@example.com\n');
  await git(box, 'init --initial-branch main');
  await commitAll(box);
}
