using QueueLab.Runner;

try
{
    var options = Options.Parse(args);

    // All are read first, so that a mistyped path does not wait for the notebooks before it.
    var notebooks = options.Paths.Select(NotebookFile.Read).ToArray();
    bool passed = true;
    foreach (var notebook in notebooks)
    {
        passed &= await NotebookRun.RunAsync(notebook, options, Console.Out, Console.Error);
    }

    return passed ? 0 : 1;
}
catch (Exception failure) when (failure is UsageException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(failure.Message);
    return 2;
}
