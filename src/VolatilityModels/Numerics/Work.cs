using System.Runtime.ExceptionServices;

namespace VolatilityModels.Numerics;

/// <summary>Runs independent units of work on several threads.</summary>
internal static class Work
{
    /// <summary>Runs units 0 to count − 1, reporting the share done. A unit's exception comes out as itself, not wrapped.</summary>
    public static void Run(int count, int? maxThreads, IProgress<double>? progress, Action<int> unit, CancellationToken cancellation)
    {
        InLockstep(count, alike: 1, maxThreads, progress, RunOne, cancellation);

        Resumable<bool> RunOne(int i, Lockstep _)
        {
            unit(i);
            return default;
        }
    }

    /// <summary>The results of units that can share registers, of which each thread keeps several going.</summary>
    /// <param name="count">The number of units.</param>
    /// <param name="alike">How many in a row are of one kind. Threads share out each kind before any of them fills its lanes.</param>
    /// <param name="maxThreads">The most threads; by default one for each core.</param>
    /// <param name="progress">Receives the share of the units done.</param>
    /// <param name="unit">Starts a unit, given its number and its thread's lockstep.</param>
    /// <param name="cancellation">Checked before each unit.</param>
    public static T[] InLockstep<T>(
        int count,
        int alike,
        int? maxThreads,
        IProgress<double>? progress,
        Func<int, Lockstep, Resumable<T>> unit,
        CancellationToken cancellation)
    {
        var (gate, results) = (new Lock(), new T[count]);
        int next = -1, done = 0, threads = Math.Min(count, maxThreads ?? Environment.ProcessorCount);
        int width = Math.Min(Jit.Lanes, 1 + (alike - 1) / Math.Max(1, threads));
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
        return results;

        void Drain()
        {
            (var lockstep, int going, int last) = (new Lockstep(isShared: width > 1), 0, 0);
            do
            {
                // Units of another kind wait their turn: those that never pause would starve the paused ones.
                while (failure is null && next < count && (going == 0 || (going < width && (next + 1) / alike == last / alike))
                    && (last = Interlocked.Increment(ref next)) < count)
                {
                    _ = Attend(last);
                }
            }
            while (failure is null && lockstep.Advance());

            async Resumable<bool> Attend(int i)
            {
                going++;
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[i] = await unit(i, lockstep);
                    lock (gate)
                    {
                        progress?.Report(++done / (double)count);
                    }
                }
                catch (Exception error)
                {
                    Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                }

                going--;
                return true;
            }
        }
    }
}
