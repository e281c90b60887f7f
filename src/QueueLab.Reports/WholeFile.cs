namespace QueueLab;

/// <summary>Writes a file so that it holds either all of the new text or all of the old.</summary>
internal static class WholeFile
{
    public static void Write(string path, string text)
    {
        // A rename is atomic only within one file system, so the draft goes beside the file.
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        string draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            File.WriteAllText(draft, text);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
