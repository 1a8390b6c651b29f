import { Command } from 'commander';
import { editCommands } from './commands/edit/index.ts';
import { engineCommands } from './commands/engine/index.ts';
import { evictedCommand } from './commands/explain/evicted.ts';
import { listCommand } from './commands/explain/list.ts';
import { statusCommand } from './commands/explain/status.ts';
import { treeCommand } from './commands/explain/tree.ts';
import { whyCommand } from './commands/explain/why.ts';
import { handoverCommands } from './commands/handover/index.ts';
import { classpathCommand } from './commands/resolve/classpath.ts';
import { goOfflineCommand, goOnlineCommand } from './commands/resolve/offline.ts';
import { updateCommand } from './commands/resolve/update.ts';
import { storeCommands } from './commands/store/index.ts';

const EXAMPLES = `
Examples:
  resolve init                    write resolve.yaml, from your sbt, Maven or Gradle build if there is one
  resolve update                  write resolve.lock and download what it names
  java -cp "$(resolve classpath)" com.example.Main
  resolve goOffline               before the train

Exit codes: 0 done; 1 cannot resolve, or compile or tests failed; 2 bad usage or manifest;
3 lock out of date under --locked; 4 files unavailable; 5 refused as unsafe.`;

/** Commander would exit with 1 on bad usage. With this it throws, and the caller picks the code. */
function neverExit(command: Command, path: string): Command {
  for (const child of command.commands) neverExit(child, `${path} ${child.name()}`);
  return command.exitOverride().showHelpAfterError(`(run \`${path} --help\` to see how it is used)`);
}

export function createProgram(): Command {
  const program = new Command('resolve')
    .description('Resolves the dependencies of a JVM project, locks them, and hands on the classpath.')
    .version(PRODUCT_VERSION)
    .enablePositionalOptions()
    .addHelpText('after', EXAMPLES);
  const groups = {
    'Resolve:': [updateCommand(), classpathCommand(), goOfflineCommand(), goOnlineCommand()],
    'Explain:': [listCommand(), treeCommand(), whyCommand(), evictedCommand(), statusCommand()],
    'Build:': engineCommands(),
    'Edit:': editCommands(),
    'Hand on:': handoverCommands(),
    'Look after the store:': storeCommands(),
  };
  for (const [heading, commands] of Object.entries(groups)) {
    for (const command of commands) program.addCommand(command.helpGroup(heading));
  }
  return neverExit(program, 'resolve');
}
