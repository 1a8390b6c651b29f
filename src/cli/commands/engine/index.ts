import type { Command } from 'commander';

export const engineCommands = (): Command[] => [];
