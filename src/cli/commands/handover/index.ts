import type { Command } from 'commander';

export const handoverCommands = (): Command[] => [];
