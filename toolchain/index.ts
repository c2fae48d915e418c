export { type BuildOptions, buildProgram, type BuiltImage, type BuiltSystem } from './build';
export { BuildError, type Diagnostic, formatDiagnostic } from './diagnostic';
export { LIBRARY_SOURCES } from './installation';
export { type Architecture, ARCHITECTURES } from '../kernel/abi';
export { MACHINE_LIMITS } from './machine-settings';
