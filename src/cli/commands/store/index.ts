import type { Command } from 'commander';

export const storeCommands = (): Command[] => [];
