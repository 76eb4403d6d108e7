using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Numerics;

[Trait("Category", "Engine")]
public class LockstepTests
{
    [Fact]
    public void JobsOnOneThreadFillTheRegisterWithWorkOfOneKind()
    {
        List<Piece[]> runs = [];
        int count = 3 * Jit.Lanes;

        int[] results = Work.InLockstep(2 * count, alike: count, 1, null, (i, lockstep) => Job(i / count, 5, lockstep, runs), default);

        results.Should().AllBeEquivalentTo(5);
        runs.Should().HaveCount(2 * 3 * 5).And.OnlyContain(run => run.Length == Jit.Lanes && run.All(piece => piece.Kind == run[0].Kind));
    }

    [Fact]
    public void EveryJobResumesOnlyAfterAllItsWorkHasRun()
    {
        List<Piece[]> runs = [];

        int[] results = Work.InLockstep(40, alike: 40, 1, null, (i, lockstep) => Job(i % 3, i % 7, lockstep, runs, 1 + i % Jit.Lanes), default);

        results.Should().Equal(Enumerable.Range(0, 40).Select(i => i % 7 * (1 + i % Jit.Lanes)));
        runs.Should().OnlyContain(run => run.Length <= Jit.Lanes && run.All(piece => piece.Kind == run[0].Kind));
    }

    [Fact]
    public void AnExceptionAfterAPauseComesOutAsItselfAndStopsTheOthers()
    {
        List<Piece[]> runs = [];
        Action run = () => Work.InLockstep(20, alike: 20, 1, null, Fail, default);

        run.Should().ThrowExactly<TimeoutException>().WithMessage("unit 1");
        runs.Should().HaveCount(2);

        async Resumable<int> Fail(int unit, Lockstep lockstep) =>
            await Job(0, unit == 1 ? 2 : 50, lockstep, runs) is var done && unit == 1 ? throw new TimeoutException("unit 1") : done;
    }

    /// <summary>Waits for several pieces a number of times, and counts those that had run by then.</summary>
    private static async Resumable<int> Job(int kind, int turns, Lockstep lockstep, List<Piece[]> runs, int piecesPerTurn = 1)
    {
        int done = 0;
        for (int turn = 0; turn < turns; turn++)
        {
            Piece[] pieces = [.. Enumerable.Range(0, piecesPerTurn).Select(_ => new Piece(kind, runs))];
            await lockstep.Run([.. pieces]);
            done += pieces.Sum(piece => runs.Count(run => run.Contains(piece)));
        }

        return done;
    }

    private sealed class Piece(int kind, List<Piece[]> runs) : ILaneWork
    {
        public int Kind => kind;

        public bool CanShareWith(ILaneWork other) => ((Piece)other).Kind == kind;

        public void Run(ReadOnlySpan<ILaneWork> together) => runs.Add([.. together.ToArray().Cast<Piece>()]);
    }
}
