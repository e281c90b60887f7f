namespace QueueLab;

/// <summary>Something that prints as text in a script, and shows as a table or chart in a notebook or report.</summary>
public abstract class Displayable
{
    private protected Displayable()
    {
    }

    /// <summary>Gives this as aligned text, the same in every culture.</summary>
    public override string ToString() => PlainText.Render(Describe());

    internal abstract View Describe();

    /// <summary>The tables for export, the main one first. Override it where the view leaves out rows.</summary>
    internal virtual IEnumerable<Table> WholeTables(View view) => view.Tables;

    /// <summary>The picture, where there is one. It stands apart from the view because text has no use for it.</summary>
    internal virtual Figure? Draw() => null;
}
