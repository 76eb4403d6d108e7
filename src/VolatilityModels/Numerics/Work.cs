using System.Runtime.ExceptionServices;

namespace VolatilityModels.Numerics;

/// <summary>Runs independent units of work on several threads.</summary>
internal static class Work
{
    /// <summary>Runs units 0 to count − 1, reporting the share done. A unit's exception comes out as itself, not wrapped.</summary>
    public static void Run(int count, int? maxThreads, IProgress<double>? progress, Action<int> unit, CancellationToken cancellation)
    {
        var gate = new Lock();
        int next = -1, done = 0, threads = Math.Min(count, maxThreads ?? Environment.ProcessorCount);
        ExceptionDispatchInfo? failure = null;
        if (threads > 1)
        {
            Parallel.For(0, threads, _ => Drain());
        }
        else
        {
            Drain();
        }

        failure?.Throw();

        void Drain()
        {
            try
            {
                for (int i; failure is null && (i = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    unit(i);
                    lock (gate)
                    {
                        progress?.Report(++done / (double)count);
                    }
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }
}
