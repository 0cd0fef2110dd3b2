using ResInv.Compute.Cpu;

namespace ResInv.Tests.Devices;

public class WorkersTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(32)]
    public void EveryTaskRunsOnceAndNoWorkerRunsTwoAtATime(int threads)
    {
        using var workers = new Workers(threads);
        var random = new Random(1);
        int[] busy = new int[threads];
        for (int job = 0; job < 300; job++)
        {
            // Pauses let the workers, and the caller, fall asleep.
            int[] runs = new int[random.Next(70)];
            int pause = job % 50 == 0 ? 5 : 0;
            Thread.Sleep(pause);
            workers.For(runs.Length, (task, worker) =>
            {
                Assert.Equal(1, Interlocked.Increment(ref busy[worker]));
                Thread.Sleep(worker > 0 ? pause : 0);
                runs[task]++;
                Interlocked.Decrement(ref busy[worker]);
            });

            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public void AFailureReachesTheCallerAndLeavesTheWorkersUsable()
    {
        using var workers = new Workers(4);
        int runs = 0;

        Assert.Throws<ArithmeticException>(() => workers.For(100, (task, _) => runs += task == 57 ? throw new ArithmeticException() : 0));
        workers.For(100, (_, _) => Interlocked.Increment(ref runs));

        Assert.Equal(100, runs);
    }
}
