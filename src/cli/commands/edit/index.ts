import type { Command } from 'commander';

export const editCommands = (): Command[] => [];
