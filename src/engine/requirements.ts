import type { ModuleVersion } from '../coordinates.ts';
import type { Project } from '../manifest/model.ts';
import type { EngineRequest } from './model.ts';

/** The engines that a project needs, given the modules selected for its test classpath. */
export function enginesFor(_project: Project, _testModules: readonly ModuleVersion[]): EngineRequest[] {
  return [];
}
