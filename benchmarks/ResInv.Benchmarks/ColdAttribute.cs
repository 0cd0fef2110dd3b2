using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;

namespace ResInv.Benchmarks;

/// <summary>For long work: a few runs, with none thrown away to warm up.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ColdAttribute(int runs)
    : JobMutatorConfigBaseAttribute(Job.Default.WithStrategy(RunStrategy.ColdStart).WithIterationCount(runs));
