namespace QueueLab;

/// <summary>The messages for what is commonly got wrong in a story.</summary>
internal static class Mistakes
{
    private const string UseStory = "A helper that awaits must return Story or Story<T>, not Task.";

    private const string KeepHoldInBranch = "Use the server inside the branch that takes it. "
        + "To limit only the wait, give the station Patience and call TryTake.";

    public static InvalidOperationException ForeignAwait(Type awaiter) => Refusal.Operation(
        $"A story awaited something that is not part of the simulation ({awaiter.Name.Split('`')[0]}). "
        + $"To let simulated time pass, await me.Delay. {UseStory}");

    public static InvalidOperationException AwaitedInTask(string call) => Refusal.Operation(
        $"{call} was awaited in an async function that returns a Task, or nothing. {UseStory}");

    public static InvalidOperationException AwaitedTwice() => Refusal.Operation(
        "The result of a call was taken twice, or before it had ended. Await each call once, where it is made.");

    public static InvalidOperationException NeverAwaited(string call) => Refusal.Operation(
        $"A call to {call}, or to a helper that makes it, was never awaited. Put await before it. "
        + "To do several things at once, use All or Any.");

    public static InvalidOperationException WrongActor(string call) => Refusal.Operation(
        $"{call} was called on another actor than the one whose function is running. A branch must use the actor that it is "
        + "given, as in me.All(async part => await part.Use(...)), and not me.");

    public static InvalidOperationException DisposedLate() => Refusal.Operation(
        "A hold was disposed after the function that took it had ended, which had freed its server already. "
        + KeepHoldInBranch);

    public static InvalidOperationException BranchEndsWithTake() => Refusal.Operation(
        $"A branch took a server and then ended, which would free it again at once. {KeepHoldInBranch}");

    public static InvalidOperationException Ended(string member) => Refusal.Operation(
        $"{member} was used after its actor's function had ended. Keep what you need of a customer in an object of your own.");

    public static InvalidOperationException OfAnotherRun(string name) => Refusal.Operation(
        $"\"{name}\" belongs to another run. Keep stations and stocks in variables of the set-up function, and not outside it.");

    public static InvalidOperationException NoCustomer(string member) => Refusal.Operation(
        $"{member} is for a customer, and a process made by Start is none. Use it in a source's story.");

    public static InvalidOperationException NotRepeated(string what) => Refusal.Operation(
        $"The model does not repeat itself: {what}. That happens when a variable is declared outside the set-up function, "
        + "so that runs share it, or when the code uses Random or the clock. Declare every variable that changes inside "
        + "Model.Process(sim => { ... }), and take all randomness from me.Draw and me.Chance.");
}
