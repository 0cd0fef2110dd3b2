using System.Runtime.CompilerServices;

// GPU kernels take a GridShape as an argument, and ILGPU emits their launchers into an assembly of this name.
[assembly: InternalsVisibleTo("ILGPURuntime")]
