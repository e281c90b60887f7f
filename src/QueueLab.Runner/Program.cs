using QueueLab.Runner;

try
{
    switch (args)
    {
        case ["--help" or "-h"] or [_, "--help" or "-h"]:
            Console.WriteLine(Options.Usage);
            return 0;
        case ["run", .. var rest]:
            return await NotebookRun.RunAllAsync(Options.Parse(rest)) ? 0 : 1;
        case ["jupyter"]:
            JupyterKernels.Register(Console.Out);
            return 0;
        default:
            throw new UsageException(args is [] ? Options.Usage : $"\"{string.Join(' ', args)}\" is not a command.\n{Options.Usage}");
    }
}
catch (Exception failure) when (failure is UsageException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(failure.Message);
    return 2;
}
