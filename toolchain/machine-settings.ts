/** What a project, a flag or a launch configuration may ask of the machine. Memory is in MiB. */
export const MACHINE_LIMITS = {
  cpus: { least: 1, most: 64, usual: 2 },
  memory: { least: 1, most: 3072, usual: 256 },
};
