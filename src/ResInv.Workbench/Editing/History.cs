using ResInv.Core;

namespace ResInv.Workbench.Editing;

/// <summary>Undo and redo, shared by all pages. A file that was changed outside since is never put back.</summary>
internal sealed class History
{
    private readonly Stack<List<FileChange>> _done = [],
        _undone = [];

    public bool CanUndo => _done.Count > 0;

    public bool CanRedo => _undone.Count > 0;

    public void Record(List<FileChange> changes)
    {
        if (changes.Count > 0)
        {
            _done.Push(changes);
            _undone.Clear();
        }
    }

    public void Undo() => TakeBack(_done, _undone, "undo");

    public void Redo() => TakeBack(_undone, _done, "redo");

    private static void TakeBack(Stack<List<FileChange>> from, Stack<List<FileChange>> to, string verb)
    {
        List<FileChange> changes = from.TryPeek(out List<FileChange>? last)
            ? [.. last.Select(change => change.Reversed).Reverse()]
            : throw new InvalidInputException($"there is nothing to {verb}.");
        FileChange.Apply(changes);
        from.Pop();
        to.Push(changes);
    }
}
