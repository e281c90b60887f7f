namespace QueueLab.Runner;

/// <summary>Runs one notebook on a fresh kernel, up to its first failing cell, and writes what there is.</summary>
internal static class NotebookRun
{
    /// <returns>Whether every cell passed.</returns>
    public static async Task<bool> RunAsync(NotebookFile notebook, Options options, TextWriter log, TextWriter errors)
    {
        log.Write($"{Path.GetFileName(notebook.Path)} ");
        string? failure = await RunCellsAsync(notebook, options.Timeout, log);

        string page = options.Target(notebook.Path, ".html");
        WholeFile.Write(options.Target(notebook.Path, ".ipynb"), notebook.ToJson());
        WholeFile.Write(page, NotebookPage.Render(notebook));
        log.WriteLine($" {page}");
        if (failure is not null)
        {
            errors.WriteLine(failure);
        }

        return failure is null;
    }

    private static async Task<string?> RunCellsAsync(NotebookFile notebook, TimeSpan timeout, TextWriter log)
    {
        string folder = Path.GetDirectoryName(notebook.Path)!;
        using var kernel = new KernelProcess(folder);
        foreach (var (i, cell) in notebook.Cells.Index().Where(at => at.Item.IsCode && !string.IsNullOrWhiteSpace(at.Item.Source)))
        {
            var outputs = new CellOutputs(folder);
            string? failure = await kernel.RunAsync(cell.Source, cell.Language, timeout, outputs.Add);
            if (failure is not null)
            {
                outputs.Fail(failure);
            }

            cell.Outputs = outputs.All;
            if (failure is not null)
            {
                return $"{Path.GetFileName(notebook.Path)} failed at cell {i + 1}, which starts: {cell.Source.Trim().Split('\n')[0]}\n{failure}";
            }

            log.Write('.');
        }

        return null;
    }
}
